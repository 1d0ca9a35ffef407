// The automaton of one paradigm or section while its entries are being added.
#pragma once

#include <unordered_map>
#include <vector>

#include "automata/automaton.h"

namespace fst::dix {

// Thrown where what lt-comp does is an accident that cannot be reproduced.
struct Tangled {};

// Entries share the arcs of their common beginning. lt-comp follows any arc with the right label,
// whatever put it there and whatever its weight, and that shows in its output; so does `step`.
class Graph {
 public:
  State add_state() {
    first_.push_back({0, 0});
    return builder_.add_state();
  }
  // An arc that `step` will never be asked to follow.
  void add_arc(State source, Label label, State target, double weight = 0) {
    builder_.add_arc(source, label, target, weight);
  }
  // A new state, reached from `source` by epsilon.
  State branch(State source) {
    const State target = add_state();
    add_arc(source, 0, target);
    return target;
  }
  // The state that `label` leads to, which is new if there is no such arc.
  State step(State source, Label label, double weight);
  // An arc that `step` may follow, unless the two states have one with this label.
  void link(State source, Label label, State target, double weight);
  // Copies `automaton`, with `start` for its initial state. Returns the one state where it ends.
  State insert(const Automaton& automaton, State start, bool followable = false);

  void set_final(State state) { builder_.set_final(state); }
  // Says that this state's arcs are the letters of one character class.
  void mark_class(State state) { classes_.push_back(state); }
  std::size_t arc_count() const { return builder_.arc_count(); }
  Automaton build() const { return builder_.build(); }

  // What lt-comp's minimiser would make of the graph, which is used up.
  Automaton finish(std::size_t max_work) &&;

 private:
  State first_target(State source, Label label) const;
  void add_followable(State source, Label label, State target, double weight);

  Builder builder_;
  // Most states have one followable arc, which needs no hashing.
  std::vector<Arc> first_{{0, 0}};
  KeyInterner later_;
  std::vector<State> later_targets_;
  // The targets after the first, where a state has several arcs with one label.
  std::unordered_map<std::uint64_t, std::vector<State>> twins_;
  std::vector<State> classes_;
};

}  // namespace fst::dix
