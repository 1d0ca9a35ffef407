#include "twol/grammar.h"

#include <map>
#include <set>

#include "twol/pairs.h"
#include "twol/variables.h"

namespace fst::hfst::twol {
namespace {

using Role = Mention::Role;

// Lists a grammar's mentions, and returns each rule's bindings.
std::vector<std::vector<Binding>> collect_mentions(Grammar& grammar, const Limits& limits,
                                                   Line& line) {
  Allowance size("symbols", limits.expansion);
  std::set<std::tuple<Role, Term::Kind, std::string, Term::Kind, std::string>> seen;
  const auto mention = [&](Role role, const WrittenPair& pair) {
    const auto& [input, output, is_bare] = pair;
    if (seen.emplace(role, input.kind, input.text, output.kind, output.text).second)
      grammar.mentions.push_back({role, pair});
  };
  const auto mention_all = [&](Role role, const Expression& steps, const Binding& binding) {
    size.spend(steps.size() * (1 + binding.size() / 8));
    for (const Step& step : steps) {
      if (step.op == Op::kPair) mention(role, binding.fill(step.pair));
    }
  };
  for (const WrittenPair& pair : grammar.syntax.alphabet) mention(Role::kAlphabet, pair);
  for (const Definition& definition : grammar.syntax.definitions)
    mention_all(Role::kContext, definition.expression, {});
  std::vector<std::vector<Binding>> bindings;
  for (const WrittenRule& rule : grammar.syntax.rules) {
    line = rule.line;
    for (const Binding& binding : bindings.emplace_back(bindings_of(rule, size))) {
      size.spend(rule.centre_pairs.size() * (1 + binding.size() / 8));
      for (const WrittenPair& pair : rule.centre_pairs) mention(Role::kCentre, binding.fill(pair));
      mention_all(Role::kCentre, rule.centre, binding);
      mention_all(Role::kContext, rule.contexts, binding);
    }
  }
  return bindings;
}

// Turns definitions and rules into nodes.
class Resolver {
 public:
  // `line` follows the work, for whoever catches a PastLimit.
  Resolver(Grammar& grammar, const Limits& limits, Line& line)
      : grammar_(grammar),
        table_(grammar, limits),
        size_("symbols", limits.expansion),
        line_(line) {}

  void add_definition(const Definition& definition) {
    line_ = definition.name.line;
    const NodeId node = evaluate(definition.expression, {});
    definitions_[definition.name.text] = node;
  }

  void add_rule(const WrittenRule& rule, const Binding& binding) {
    line_ = rule.line;
    // Rules with variables are grouped apart from those without, even under the same name.
    const std::string key = rule.name + (binding.size() ? " " : "\"");
    if (!rule.centre.empty()) {
      const NodeId centre = evaluate(rule.centre, binding),
                   contexts = evaluate(rule.contexts, binding);
      grammar_.rules.push_back({group(rule.name, key), line_, rule.arrow, centre, contexts, kNone});
      return;
    }
    const std::vector<PairId> centres = centre_pairs(rule, binding);
    const NodeId contexts = evaluate(rule.contexts, binding);
    table_.meet_all();
    std::set<SymbolId> inputs;
    for (const PairId pair : centres) {
      const auto [input, output] = grammar_.pairs[pair];
      grammar_.has_rival_centres |= !inputs.insert(input).second;
      const std::uint32_t number =
          centres.size() == 1 || binding.size()
              ? group(rule.name, key)
              : group(rule.name + " (" + grammar_.symbols[input] + ':' + grammar_.symbols[output] +
                          ')',
                      key, " CENTER=" + table_.sort_key(input) + ':' + table_.sort_key(output));
      size_.spend(1);
      grammar_.rules.push_back(
          {number, line_, rule.arrow, one_of({pair}, bit_of(pair)), contexts, pair});
    }
  }

  void finish() { table_.meet_all(); }

 private:
  DiacriticSet bit_of(PairId pair) const {
    const auto& all = grammar_.diacritics;
    const auto found = std::find(all.begin(), all.end(), pair);
    return found == all.end() ? 0 : DiacriticSet{1} << (found - all.begin());
  }

  std::uint32_t group(const std::string& name, const std::string& key,
                      const std::string& end = "") {
    std::string sort_key;
    for (const char c : key) c == ' ' ? sort_key += "__HFST_TWOLC_SPACE" : sort_key += c;
    sort_key += end;
    size_.spend(sort_key.size() / 100);
    const auto [entry, is_new] = groups_.try_emplace(sort_key, grammar_.groups.size());
    if (is_new) grammar_.groups.push_back({'"' + name + '"', sort_key});
    return entry->second;
  }

  void note(std::vector<Fault>& faults, const char* code, const WrittenPair& pair) {
    const auto& [input, output, is_bare] = pair;
    if (noted_.emplace(code, input.line, input.text, output.text).second)
      faults.push_back({code, input.line, input.text, output.text});
  }

  bool refuses_definition(const WrittenPair& pair) {
    for (const Term* term : {&pair.input, &pair.output}) {
      if (term->kind != Term::Kind::kDefinition) continue;
      note(grammar_.errors, "definition-in-pair", {*term, *term, true});
      return true;
    }
    return false;
  }

  std::vector<PairId> centre_pairs(const WrittenRule& rule, const Binding& binding) {
    std::vector<PairId> centres;
    for (const WrittenPair& written : rule.centre_pairs) {
      const WrittenPair pair = binding.fill(written);
      if (refuses_definition(pair)) continue;
      const std::vector<PairId>& pairs = table_.select(pair.input, pair.output).pairs;
      if (pairs.empty()) note(grammar_.warnings, "empty-centre", pair);
      // hfst-twolc takes just one pair from these, and which one is a matter of chance.
      if (&written != &rule.centre_pairs.front() && pairs.size() != 1)
        grammar_.not_covered = "a set after the | in a rule's centre";
      if (!pairs.empty() && pairs.front() == kUnnamed && !grammar_.diacritics.empty())
        grammar_.not_covered = "both Diacritics and a rule whose centre is ?";
      size_.spend(pairs.size());
      centres.insert(centres.end(), pairs.begin(), pairs.end());
    }
    return centres;
  }

  NodeId add(Op op, std::uint32_t first = 0, std::uint32_t second = 0, std::uint32_t third = 0,
             DiacriticSet diacritics = 0) {
    if (operand_count(op) > 0) diacritics |= grammar_.nodes[first].diacritics;
    if (operand_count(op) > 1) diacritics |= grammar_.nodes[second].diacritics;
    const NodeId node = node_ids_.intern(
        {pack(static_cast<std::uint32_t>(op), first), pack(second, third), diacritics});
    if (node == grammar_.nodes.size())
      grammar_.nodes.push_back({op, first, second, third, diacritics, line_});
    return node;
  }

  NodeId one_of(const std::vector<PairId>& pairs, DiacriticSet diacritics) {
    size_.spend(pairs.size() / 100);
    return add(Op::kPair, grammar_.pair_sets.intern(pairs), 0, 0, diacritics);
  }

  NodeId leaf(const WrittenPair& pair) {
    using Kind = Term::Kind;
    if (pair.is_bare && pair.input.kind == Kind::kDefinition) {
      const auto entry = definitions_.find(pair.input.text);
      if (entry != definitions_.end()) return entry->second;
      note(grammar_.warnings, "circular-definition", pair);
      return add(Op::kNothing);
    }
    if (refuses_definition(pair)) return add(Op::kNothing);
    if (pair.input.kind == Kind::kZero && pair.output.kind == Kind::kZero)
      return add(Op::kEmptyString);
    if (pair.input.kind == Kind::kHash) {
      const Term edge{Kind::kEdge, ".#."}, hash{Kind::kSymbol, "#"};
      const NodeId at_edge = leaf({edge, edge, true});
      const auto& [pairs, diacritics] =
          table_.select(hash, pair.output.kind == Kind::kHash ? hash : pair.output);
      return add(Op::kUnion, at_edge, one_of(pairs, diacritics));
    }
    const auto& [pairs, diacritics] = table_.select(pair.input, pair.output);
    if (pairs.empty()) note(grammar_.errors, "empty-pair", pair);
    return one_of(pairs, diacritics);
  }

  NodeId evaluate(const Expression& steps, const Binding& binding) {
    std::vector<NodeId> stack;
    for (const Step& step : steps) {
      if (step.op == Op::kPair) {
        stack.push_back(leaf(binding.fill(step.pair)));
      } else if (operand_count(step.op) == 0) {
        stack.push_back(add(step.op));
      } else if (operand_count(step.op) == 1) {
        if (step.op != Op::kRepeat) table_.meet_all();
        stack.back() = add(step.op, stack.back(), step.fewest, step.most);
      } else {
        if (step.op == Op::kContext) table_.meet_all();
        const NodeId right = stack.back();
        stack.pop_back();
        stack.back() = add(step.op, stack.back(), right);
      }
    }
    return stack.back();
  }

  Grammar& grammar_;
  PairTable table_;
  Allowance size_;
  Line& line_;
  SequenceInterner<std::uint64_t> node_ids_;
  std::map<std::string, NodeId> definitions_;
  std::map<std::string, std::uint32_t> groups_;
  std::set<std::tuple<std::string, Line, std::string, std::string>> noted_;
};

}  // namespace

Grammar read_grammar(std::string_view text, const Limits& limits) {
  Grammar grammar;
  Line line = 1;
  try {
    parse(text, limits, grammar.syntax);
    const std::vector<std::vector<Binding>> bindings = collect_mentions(grammar, limits, line);
    Resolver resolver(grammar, limits, line);
    for (const Definition& definition : grammar.syntax.definitions)
      resolver.add_definition(definition);
    for (std::size_t i = 0; i < bindings.size(); ++i) {
      for (const Binding& binding : bindings[i])
        resolver.add_rule(grammar.syntax.rules[i], binding);
    }
    resolver.finish();
    if (grammar.rules.empty() && grammar.errors.empty()) throw Fault{"no-rules", line, "", ""};
  } catch (const Fault& fault) {
    grammar.errors.push_back(fault);
  } catch (const PastLimit& past) {
    grammar.errors.push_back({"limit", line, past.what, std::to_string(past.limit)});
  }
  return grammar;
}

}  // namespace fst::hfst::twol
