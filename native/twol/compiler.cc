// A context is the language `?* left _ right ?*`, in which the _ is a pair like any other. A rule
// forbids the strings that result when something takes the place of that pair:
//
//   a:b =>  contexts    a:b, in all but the contexts
//   a:b <=  contexts    any other pair of a, in the contexts
//   a:b /<= contexts    a:b, in the contexts
#include "twol/compiler.h"

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>

#include "hfst/file.h"

namespace fst::hfst::twol {
namespace {

// One arrow of a rule; <=> has two.
struct Constraint {
  enum class Kind { kRestriction, kCoercion, kProhibition };

  Kind kind;
  const Rule* rule;
  Contexts contexts;
  DiacriticSet diacritics;
};

class Compiler {
 public:
  Compiler(const Grammar& grammar, Resolving resolving, const Limits& limits)
      : grammar_(grammar),
        resolving_(resolving),
        limits_(limits),
        algebra_(static_cast<PairId>(grammar.pairs.size()), limits),
        arcs_("arcs", limits.arcs),
        constraints_(grammar.groups.size()) {}

  std::vector<Conflict> run(const std::function<void(const Fst&)>& emit) {
    any_ = all_but(0);
    anything_ = algebra_.repeat(any_, 0, kNone);
    place_ = algebra_.one_of({kPlace});
    anywhere_ = algebra_.concatenate({&anything_, &place_, &anything_});
    for (const SymbolPair pair : grammar_.pairs) inputs_.push_back(pair.input);
    evaluate_nodes();
    LeftConflicts conflicts(grammar_, whole_words(), algebra_, limits_);
    for (const Rule& rule : grammar_.rules) add_constraints(rule, conflicts);
    std::vector<Conflict> remaining = conflicts.remaining();
    name_symbols();

    std::vector<std::uint32_t> order(grammar_.groups.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](auto a, auto b) {
      return grammar_.groups[a].sort_key < grammar_.groups[b].sort_key;
    });
    for (const std::uint32_t group : order) {
      if (!constraints_[group].empty()) emit(transducer_of(group));
    }
    return remaining;
  }

  Line line() const { return line_; }

 private:
  // Any one pair but these diacritics and `other`.
  Language all_but(DiacriticSet diacritics, PairId other = kPlace) {
    std::vector<std::uint8_t> is_left_out = flags_of(diacritics);
    is_left_out[kPlace] = is_left_out[other] = true;
    std::vector<PairId> pairs;
    for (PairId pair = 0; pair < grammar_.pairs.size(); ++pair) {
      if (!is_left_out[pair]) pairs.push_back(pair);
    }
    return algebra_.one_of(pairs);
  }

  // For each pair, whether it is one of these diacritics.
  std::vector<std::uint8_t> flags_of(DiacriticSet diacritics) const {
    std::vector<std::uint8_t> flags(grammar_.pairs.size());
    for (std::size_t bit = 0; bit < grammar_.diacritics.size(); ++bit)
      flags[grammar_.diacritics[bit]] = diacritics >> bit & 1;
    return flags;
  }

  // kNone if the pair is not allowed.
  PairId find_pair(SymbolId input, SymbolId output) const {
    for (PairId pair = 0; pair < grammar_.pairs.size(); ++pair) {
      if (grammar_.pairs[pair].input == input && grammar_.pairs[pair].output == output) return pair;
    }
    return kNone;
  }

  // Each language is dropped after its last use, unless a rule needs it.
  void evaluate_nodes() {
    const std::vector<Node>& nodes = grammar_.nodes;
    std::vector<std::uint32_t> uses(nodes.size());
    for (const Rule& rule : grammar_.rules) ++uses[rule.centre], ++uses[rule.contexts];
    for (NodeId id = static_cast<NodeId>(nodes.size()); id-- > 0;) {
      if (uses[id] && operand_count(nodes[id].op) > 0) ++uses[nodes[id].first];
      if (uses[id] && operand_count(nodes[id].op) > 1) ++uses[nodes[id].second];
    }
    values_.resize(nodes.size());
    for (NodeId id = 0; id < nodes.size(); ++id) {
      if (!uses[id]) continue;
      const Node& node = nodes[id];
      line_ = node.line;
      values_[id] = std::make_shared<Language>(evaluate(node));
      if (operand_count(node.op) > 0 && --uses[node.first] == 0) values_[node.first].reset();
      if (operand_count(node.op) > 1 && --uses[node.second] == 0) values_[node.second].reset();
    }
  }

  Language evaluate(const Node& node) {
    const Language* first = operand_count(node.op) > 0 ? values_[node.first].get() : nullptr;
    const Language* second = operand_count(node.op) > 1 ? values_[node.second].get() : nullptr;
    switch (node.op) {
      case Op::kPair: {
        const Span<PairId> pairs = grammar_.pair_sets[node.first];
        return algebra_.one_of({pairs.begin(), pairs.end()});
      }
      case Op::kEmptyString:
        return algebra_.empty_string();
      case Op::kNothing:
        return algebra_.nothing();
      case Op::kRepeat:
        return algebra_.repeat(*first, node.second, node.third);
      case Op::kComplement:
        return algebra_.subtract(anything_, *first);
      case Op::kOtherPair:
        return algebra_.subtract(any_, *first);
      case Op::kContains:
        return containing(*first);
      case Op::kContainsOnce: {
        const Language once = containing(*first);
        return algebra_.subtract(once, algebra_.concatenate({&once, &once}));
      }
      case Op::kConcatenate:
        return algebra_.concatenate({first, second});
      case Op::kUnion:
        return algebra_.unite(*first, *second);
      case Op::kIntersect:
        return algebra_.intersect(*first, *second);
      case Op::kSubtract:
        return algebra_.subtract(*first, *second);
      case Op::kIgnore:
        return algebra_.ignore(side_of_ignore(node, node.first), side_of_ignore(node, node.second));
      case Op::kContext:
        break;
    }
    const Language left = algebra_.concatenate({&anything_, first});
    const Language right = algebra_.concatenate({second, &anything_});
    return algebra_.concatenate({&left, &place_, &right});
  }

  Language containing(const Language& language) {
    return algebra_.concatenate({&anything_, &language, &anything_});
  }

  // In hfst-twolc, a ? on one side of a / does not match a diacritic that only the other names.
  Language side_of_ignore(const Node& node, NodeId side) {
    const DiacriticSet unseen = node.diacritics & ~grammar_.nodes[side].diacritics;
    if (!unseen) return *values_[side];
    return algebra_.intersect(*values_[side], algebra_.repeat(all_but(unseen), 0, kNone));
  }

  void add_constraints(const Rule& rule, LeftConflicts& conflicts) {
    using Kind = Constraint::Kind;
    line_ = rule.line;
    const DiacriticSet diacritics =
        grammar_.nodes[rule.centre].diacritics | grammar_.nodes[rule.contexts].diacritics;
    const auto add = [&](Kind kind) {
      constraints_[rule.group].push_back(std::make_unique<Constraint>(
          Constraint{kind, &rule, values_[rule.contexts], diacritics}));
      return constraints_[rule.group].back().get();
    };
    const bool has_one_pair = rule.centre_pair != kNone;
    if (rule.arrow.restricts) {
      Constraint*& pooled = restrictions_[rule.centre_pair];
      if (pooled && has_one_pair && resolving_.right) {
        pooled->contexts =
            std::make_shared<Language>(algebra_.unite(*pooled->contexts, *values_[rule.contexts]));
        pooled->diacritics |= diacritics;
      } else {
        pooled = add(Kind::kRestriction);
      }
    }
    if (rule.arrow.coerces) {
      Constraint* coercion = add(Kind::kCoercion);
      if (has_one_pair && resolving_.left) check_resolvable(*coercion);
      if (has_one_pair) conflicts.add(rule, coercion->contexts, resolving_.left);
    }
    if (rule.arrow.forbids) add(Kind::kProhibition);
  }

  void check_resolvable(const Constraint& coercion) const {
    if (coercion.diacritics) throw NotCovered("both Diacritics and -R");
    if (grammar_.has_rival_centres)
      throw NotCovered("both -R and a centre that gives one symbol two forms");
  }

  Language whole_words() {
    const PairId edge_pair = find_pair(kEdge, kEdge);
    const Language edge = algebra_.one_of({edge_pair});
    const Language inner = algebra_.repeat(all_but(0, edge_pair), 0, kNone);
    return algebra_.concatenate({&edge, &inner, &place_, &inner, &edge});
  }

  Language forbidden_by(const Constraint& constraint) {
    const Language &centre = *values_[constraint.rule->centre], &contexts = *constraint.contexts;
    if (constraint.kind == Constraint::Kind::kRestriction)
      return algebra_.replace(algebra_.subtract(anywhere_, contexts), kPlace, centre);
    if (constraint.kind == Constraint::Kind::kProhibition)
      return algebra_.replace(contexts, kPlace, centre);
    // Where the lexical side is 0, leaving the pair out is one more way to break the rule.
    const Language rivals = algebra_.subtract(algebra_.vary(centre, inputs_, kZero), centre);
    return algebra_.replace(contexts, kPlace, rivals);
  }

  void name_symbols() {
    std::vector<Sym> names(grammar_.symbols.size(), kNone);
    names[kZero] = kEpsilon;
    names[kUnnamedSymbol] = kIdentity;
    for (const SymbolId symbol : grammar_.symbols_by_first_use) {
      if (symbol > kEdge && grammar_.symbols[symbol] != " ") symbols_.add(grammar_.symbols[symbol]);
    }
    names[kEdge] = symbols_.add("@#@");
    for (SymbolId symbol = kEdge + 1; symbol < names.size(); ++symbol)
      names[symbol] = symbols_.add(grammar_.symbols[symbol]);
    const std::vector<std::uint8_t> is_diacritic = flags_of(~DiacriticSet{0});
    for (PairId pair = 0; pair < grammar_.pairs.size(); ++pair) {
      const auto [input, output] = grammar_.pairs[pair];
      const bool is_silent = is_diacritic[pair] || (input == kEdge && output == kEdge);
      labels_.push_back({names[input], is_silent ? kEpsilon : names[output], 0, 0});
    }
  }

  Fst transducer_of(std::uint32_t group) {
    Language allowed = anything_;
    DiacriticSet named = 0;
    for (const auto& constraint : constraints_[group]) {
      line_ = constraint->rule->line;
      allowed = algebra_.subtract(allowed, forbidden_by(*constraint));
      named |= constraint->diacritics;
      constraint->contexts.reset();
    }
    if (const PairId silent = find_pair(kZero, kZero); silent != kNone)
      allowed = algebra_.replace(allowed, silent, algebra_.empty_string());

    Fst fst;
    fst.name = grammar_.groups[group].name;
    arcs_.spend(std::size_t{allowed.size()} * labels_.size());
    const std::vector<std::uint8_t> is_skipped = flags_of(~named);
    if (allowed.is_empty()) fst.close_state(kNotFinal);
    for (State state = 0; state < allowed.size(); ++state) {
      if (state == allowed.dead) continue;
      for (PairId pair = kUnnamed; pair < labels_.size(); ++pair) {
        const State target = is_skipped[pair] ? state : allowed.next(state, pair);
        if (target == allowed.dead) continue;
        fst.arcs.push_back(labels_[pair]);
        fst.arcs.back().target = target - (target > allowed.dead);
      }
      fst.close_state(allowed.is_final[state] ? 0 : kNotFinal);
    }
    add_symbols(fst);
    return fst;
  }

  // As in hfst-twolc, a rule that never lets the edge or a diacritic pass does not know it.
  void add_symbols(Fst& fst) const {
    std::vector<Sym> numbers(symbols_.size());
    numbers[symbols_.find("@#@")] = kNone;
    for (const PairId pair : grammar_.diacritics) numbers[labels_[pair].input] = kNone;
    for (const Transition& arc : fst.arcs) numbers[arc.input] = numbers[arc.output] = 0;
    for (Sym symbol = 0; symbol < numbers.size(); ++symbol) {
      if (numbers[symbol] != kNone) numbers[symbol] = fst.symbols.add(symbols_[symbol]);
    }
    for (Transition& arc : fst.arcs)
      arc.input = numbers[arc.input], arc.output = numbers[arc.output];
  }

  const Grammar& grammar_;
  const Resolving resolving_;
  const Limits& limits_;
  Algebra algebra_;
  Allowance arcs_;
  Line line_ = 1;

  Language any_, anything_, place_, anywhere_;
  std::vector<SymbolId> inputs_;                                       // For each pair.
  std::vector<std::shared_ptr<const Language>> values_;                // For each node.
  std::vector<std::vector<std::unique_ptr<Constraint>>> constraints_;  // For each group.
  std::map<PairId, Constraint*> restrictions_;
  Symbols symbols_;
  std::vector<Transition> labels_;  // For each pair.
};

}  // namespace

std::vector<Conflict> compile(const Grammar& grammar, Resolving resolving,
                              const std::function<void(const Fst&)>& emit, const Limits& limits) {
  if (!grammar.not_covered.empty()) throw NotCovered(grammar.not_covered);
  Compiler compiler(grammar, resolving, limits);
  try {
    return compiler.run(emit);
  } catch (const PastLimit& past) {
    throw Fault{"limit", compiler.line(), past.what, std::to_string(past.limit)};
  }
}

}  // namespace fst::hfst::twol
