#include "dix/graph.h"

#include <algorithm>

#include "automata/minimise.h"
#include "dix/minimise_entries.h"
#include "dix/restart.h"

namespace fst::dix {

State Graph::first_target(State source, Label label) const {
  const Arc first = first_[source];
  if (first.label == label) return first.target;
  const std::uint32_t later = first.label == 0 ? kNone : later_.find(pack(source, label));
  return later == kNone ? kNone : later_targets_[later];
}

void Graph::add_followable(State source, Label label, State target, double weight) {
  add_arc(source, label, target, weight);
  if (first_[source].label == 0) {
    first_[source] = {label, target};
  } else if (first_[source].label != label &&
             later_.intern(pack(source, label)) == later_targets_.size()) {
    later_targets_.push_back(target);
  } else {
    twins_[pack(source, label)].push_back(target);
  }
}

State Graph::step(State source, Label label, double weight) {
  State target = first_target(source, label);
  if (target == kNone) {
    target = add_state();
    add_followable(source, label, target, weight);
  } else if (!twins_.empty()) {
    const auto twins = twins_.find(pack(source, label));
    if (twins == twins_.end()) return target;
    if (target == source) target = twins->second[0];
    if (target == source || twins->second.size() > 1) throw Tangled{};
  }
  return target;
}

void Graph::link(State source, Label label, State target, double weight) {
  if (first_target(source, label) == target) return;
  const auto twins = twins_.find(pack(source, label));
  if (twins != twins_.end() && std::count(twins->second.begin(), twins->second.end(), target))
    return;
  add_followable(source, label, target, weight);
}

State Graph::insert(const Automaton& automaton, State start, bool followable) {
  // A minimised automaton starts at state 0.
  const State offset = builder_.size() - 1;
  const auto copy_of = [&](State state) { return state == 0 ? start : offset + state; };
  std::vector<State> finals;
  for (State state = 0; state < automaton.size(); ++state) {
    if (state > 0) add_state();
    if (automaton.is_final[state]) finals.push_back(state);
  }
  // What comes next is added at the end, and can run on into a loop that leaves from there.
  followable |= finals.size() == 1 && !automaton.arcs_of(finals[0]).empty();
  for (State state = 0; state < automaton.size(); ++state) {
    for (const Arc& arc : automaton.arcs_of(state)) {
      if (followable) {
        add_followable(copy_of(state), arc.label, copy_of(arc.target), automaton.weight(arc));
      } else {
        add_arc(copy_of(state), arc.label, copy_of(arc.target), automaton.weight(arc));
      }
    }
  }
  if (finals.size() == 1) return copy_of(finals[0]);
  const State end = add_state();
  for (const State state : finals) add_arc(copy_of(state), 0, end);
  return end;
}

Automaton Graph::finish(std::size_t max_work) && {
  const Automaton graph = build();
  const std::vector<State> classes = std::move(classes_);
  *this = Graph();
  Automaton minimal =
      graph.weighted() ? minimise(graph, max_work) : minimise_entries(graph, max_work);
  return with_lt_comp_start(std::move(minimal), graph, classes, max_work);
}

}  // namespace fst::dix
