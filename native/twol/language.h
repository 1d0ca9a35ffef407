// Regular languages over a rule file's pairs, and the operations that rules are made of.
//
// A rule tells few pairs apart: most are just "a consonant" or "anything else" to it. So each
// language sorts the pairs into classes of its own, and its table has a column for each class.
#pragma once

#include <cstdint>
#include <vector>

#include "automata/automaton.h"
#include "twol/limits.h"

namespace fst::hfst::twol {

using PairId = std::uint32_t;
using Class = std::uint16_t;

// Marks the place of the _ in a context.
constexpr PairId kPlace = 0;
// Any symbol that the file does not name, paired with itself.
constexpr PairId kUnnamed = 1;

// A minimal, complete, deterministic automaton that starts in state 0. No two columns are alike.
struct Language {
  std::vector<Class> class_of;  // For each pair.
  std::uint32_t class_count = 0;
  std::vector<State> table;  // By state, then by class.
  std::vector<std::uint8_t> is_final;
  State dead = kNone;  // The state from which nothing is accepted, if there is one.

  State size() const { return static_cast<State>(is_final.size()); }
  const State* row(State state) const { return &table[std::size_t{state} * class_count]; }
  State next(State state, PairId pair) const { return row(state)[class_of[pair]]; }
  bool is_empty() const { return dead == 0; }
};

// Every operation throws PastLimit when its result, or the work so far, grows too large.
class Algebra {
 public:
  Algebra(PairId pair_count, const Limits& limits);

  Language nothing();
  Language empty_string();
  Language one_of(const std::vector<PairId>& pairs);

  Language unite(const Language& left, const Language& right);
  Language intersect(const Language& left, const Language& right);
  Language subtract(const Language& left, const Language& right);

  Language concatenate(const std::vector<const Language*>& parts);
  // `most` may be kNone, for no bound.
  Language repeat(const Language& language, std::uint32_t fewest, std::uint32_t most);
  // With strings of `ignored` put in anywhere.
  Language ignore(const Language& language, const Language& ignored);
  // With a string of `replacement` wherever `pair` stood.
  Language replace(const Language& language, PairId pair, const Language& replacement);
  // With any pair of the same group for each pair; those of `optional_group` may be left out too.
  Language vary(const Language& language, const std::vector<std::uint32_t>& group_of,
                std::uint32_t optional_group);

  // A shortest string of both, made of the pairs that come first in `order`. Empty if none is.
  std::vector<PairId> common_string(const Language& left, const Language& right,
                                    const std::vector<PairId>& order);

 private:
  class Classes;
  class Nfa;

  // Bit (2 * left + right) of `finality` says whether a pair of states is final.
  Language product(const Language& left, const Language& right, unsigned finality);
  Language determinise(const Nfa& nfa);
  Language minimise(Language language);
  void merge_columns(Language& language);
  void check_size(std::size_t states, std::size_t classes) const;

  PairId pair_count_;
  std::size_t max_states_, max_cells_;
  Allowance work_;
};

}  // namespace fst::hfst::twol
