#include "hfst/intersect.h"

#include <algorithm>
#include <tuple>

#include "hfst/intersect_rules.h"
#include "hfst/minimal.h"
#include "hfst/operations.h"

namespace fst::hfst {
namespace {

constexpr std::string_view kWordEdge = "@#@";
// Just under powers of two, at which the arrays would double.
constexpr std::size_t kMaxResultStates = 8'000'000, kMaxResultArcs = 32'000'000;

// The same words, with an output before and after each that rules can see as .#.
Fst between_edges(const Fst& lexicon) {
  Fst result;
  result.symbols = lexicon.symbols;
  result.arcs.reserve(lexicon.arcs.size() + lexicon.size() + 1);
  const Sym edge = result.symbols.add(kWordEdge);
  result.arcs.push_back({kEpsilon, edge, 0, 1});
  result.close_state(kNotFinal);
  for (State state = 0; state < lexicon.size(); ++state) {
    for (const Transition& arc : lexicon.arcs_of(state))
      result.arcs.push_back({arc.input, arc.output, arc.weight, arc.target + 1});
    if (lexicon.is_final(state))
      result.arcs.push_back({kEpsilon, edge, lexicon.final_weights[state], lexicon.size() + 1});
    result.close_state(kNotFinal);
  }
  result.close_state(0);
  return result;
}

void sort_by_output(Fst& fst) {
  for (State state = 0; state < fst.size(); ++state) {
    std::sort(fst.arcs.begin() + fst.first_arc[state], fst.arcs.begin() + fst.first_arc[state + 1],
              [](const Transition& a, const Transition& b) {
                return std::tie(a.output, a.input, a.weight, a.target) <
                       std::tie(b.output, b.input, b.weight, b.target);
              });
  }
}

// For each symbol, whether the rules do not see it. Only a lone rule can see a flag diacritic.
std::vector<std::uint8_t> unseen_by(const std::vector<const Fst*>& rules, const Symbols& symbols) {
  std::vector<std::uint8_t> is_unseen;
  for (const std::string& name : symbols.names())
    is_unseen.push_back(is_flag(name) &&
                        (rules.size() > 1 || rules[0]->symbols.find(name) == kNone));
  is_unseen[kEpsilon] = true;
  return is_unseen;
}

// Gives the transducer a table of just those of `symbols` that its arcs have.
void keep_used_symbols(Fst& fst, const Symbols& symbols) {
  std::vector<Sym> kept(symbols.size(), kNone);
  for (const Transition& arc : fst.arcs) kept[arc.input] = kept[arc.output] = 0;
  for (Sym symbol = 0; symbol < symbols.size(); ++symbol) {
    if (kept[symbol] != kNone) kept[symbol] = fst.symbols.add(symbols[symbol]);
  }
  for (Transition& arc : fst.arcs) arc.input = kept[arc.input], arc.output = kept[arc.output];
}

Fst apply_rules(Fst lexicon, const std::vector<const Fst*>& rules) {
  if (rules[0]->symbols.find(kWordEdge) != kNone) lexicon = minimise(between_edges(lexicon));
  lexicon = harmonised(std::move(lexicon), rules[0]->symbols);
  sort_by_output(lexicon);
  Symbols& symbols = lexicon.symbols;
  for (const Fst* rule : rules) {
    for (const std::string& name : rule->symbols.names()) symbols.add(name);
  }
  const std::vector<std::uint8_t> is_unseen = unseen_by(rules, symbols);
  JointRules joint(rules, symbols);

  Fst result;
  KeyInterner states;
  states.intern(pack(0, 0));
  for (State state = 0; state < states.size(); ++state) {
    const State in_lexicon = high_half(states[state]), in_rules = low_half(states[state]);
    const auto follow = [&](const Transition& arc) {
      for (const JointRules::Move& move : joint.moves(in_rules, arc.output)) {
        result.arcs.push_back({arc.input, move.output, arc.weight + move.weight,
                               states.intern(pack(arc.target, move.target))});
      }
    };
    for (const Transition& arc : lexicon.arcs_of(in_lexicon)) {
      if (is_unseen[arc.output]) {
        result.arcs.push_back(
            {arc.input, arc.output, arc.weight, states.intern(pack(arc.target, in_rules))});
      } else {
        follow(arc);
      }
    }
    follow({kEpsilon, kEpsilon, 0, in_lexicon});  // What the rules insert.
    result.close_state(lexicon.is_final(in_lexicon)
                           ? lexicon.final_weights[in_lexicon] + joint.final_weight(in_rules)
                           : kNotFinal);
    if (states.size() > kMaxResultStates) throw TooLarge("states", kMaxResultStates);
    if (result.arcs.size() > kMaxResultArcs) throw TooLarge("arcs", kMaxResultArcs);
  }
  keep_used_symbols(result, symbols);
  return result;
}

}  // namespace

Fst compose_intersect(Fst lexicon, const std::vector<const Fst*>& rules) {
  try {
    return apply_rules(std::move(lexicon), rules);
  } catch (const TooLarge& limit) {
    throw Error(std::string("with these rules, ") + limit.what(),
                "rules that look far along a word multiply each other in an entry that takes any "
                "letters\nshorten their contexts, narrow that entry, or declare compiler=\"hfst\"");
  }
}

}  // namespace fst::hfst
