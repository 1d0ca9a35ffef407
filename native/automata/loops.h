// Finding the loops of an automaton.
#pragma once

#include <vector>

#include "automata/automaton.h"

namespace fst {

// The strongly connected components of the reachable states.
class Loops {
 public:
  explicit Loops(const Automaton& automaton);

  // Whether an arc between these states lies on a loop.
  bool joins(State source, State target) const { return component_[source] == component_[target]; }
  // The reachable states, each after those that it leads to by an arc on no loop.
  const std::vector<State>& children_first() const { return order_; }

 private:
  std::vector<std::uint32_t> component_;
  std::vector<State> order_;
};

}  // namespace fst
