#include "automata/loops.h"

namespace fst {

// Tarjan's algorithm, with a stack of its own since paths can be very long.
Loops::Loops(const Automaton& automaton) : component_(automaton.size(), kNone) {
  struct Frame {
    State state;
    std::uint32_t next_arc, lowest;
  };
  std::vector<Frame> stack;
  std::vector<State> open;
  std::vector<std::uint32_t> place(automaton.size(), kNone);  // In `open`.
  const auto enter = [&](State state) {
    place[state] = static_cast<std::uint32_t>(open.size());
    open.push_back(state);
    stack.push_back({state, automaton.first_arc[state], place[state]});
  };
  enter(automaton.initial);
  while (!stack.empty()) {
    Frame& top = stack.back();
    if (top.next_arc < automaton.first_arc[top.state + 1]) {
      const State target = automaton.arcs[top.next_arc++].target;
      if (place[target] == kNone) {
        enter(target);
      } else if (component_[target] == kNone) {
        top.lowest = std::min(top.lowest, place[target]);
      }
      continue;
    }
    const Frame done = top;
    stack.pop_back();
    if (done.lowest < place[done.state]) {
      stack.back().lowest = std::min(stack.back().lowest, done.lowest);
      continue;
    }
    for (; open.size() > done.lowest; open.pop_back()) {
      component_[open.back()] = done.state;
      order_.push_back(open.back());
    }
  }
}

}  // namespace fst
