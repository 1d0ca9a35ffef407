// The subset construction.
#pragma once

#include <vector>

#include "automata/automaton.h"

namespace fst {

// Numbers sets of states that are closed under label 0, for whole or lazy determinising.
class Subsets {
 public:
  explicit Subsets(const Automaton& automaton);

  // The number of the closure of `states`, which is used as scratch space.
  std::uint32_t close(std::vector<State>& states);
  // Valid until the next `close`. States that only pass on by label 0 are left out.
  Span<State> operator[](std::uint32_t subset) const { return sets_[subset]; }
  std::uint32_t size() const { return sets_.size(); }
  std::size_t member_count() const { return sets_.item_count(); }
  State busiest_state() const;

 private:
  const Automaton& automaton_;
  SequenceInterner<State> sets_;
  // Single states are by far the commonest case, so they skip the hash table: for each, the number
  // of its closure, and of the set that holds it alone.
  std::vector<std::uint32_t> closure_of_, set_of_;
  std::vector<std::uint8_t> seen_;
};

// The state that is in most subsets belongs to one of the parts that multiply each other.
struct TooManySubsets : TooLarge {
  TooManySubsets(std::size_t limit, State busiest) : TooLarge("steps", limit), busiest(busiest) {}

  State busiest;
};

// An automaton with no label 0 and no two arcs of a state alike. Weights are not looked at.
// Throws TooManySubsets after `max_work` steps, each a state in a subset or an arc out of one.
Automaton determinise(const Automaton& automaton, std::size_t max_work = kMaxWork);

bool is_deterministic(const Automaton& automaton);

}  // namespace fst
