// Merging equal states depth-first, while an automaton is still being explored.
#pragma once

#include <vector>

#include "automaton.h"

namespace fst {

struct Merged {
  Automaton automaton;  // Minimal, if it is acyclic.
  std::vector<std::uint8_t> reaches_loop;
};

// Merges states whose arcs lead to the same merged states, children first, and drops dead ends.
// Only the arcs of distinct states are ever stored.
//
// `expand(state, arcs)` appends a state's arcs, in label order with no label 0 and none twice, and
// says if it is final. It may number states as it meets them. It is called once for each.
template <class Expand>
Merged merge_bottom_up(State initial, Expand expand) {
  // A state still on the stack has no class yet, so it stands for itself, marked with this bit.
  constexpr State kOpen = 1u << 31, kDead = kNone - 1;
  struct Frame {
    State state;
    std::uint32_t first, next;  // Its arcs run from `first` to the end of `arcs`.
    bool final;
  };
  std::vector<Frame> stack;
  std::vector<Arc> arcs;
  std::vector<State> class_of;
  SequenceInterner<std::uint64_t> signatures;
  std::vector<std::uint64_t> signature;
  Merged merged;

  const auto is_new = [&](State state) { return state >= class_of.size() || class_of[state] == kNone; };
  const auto enter = [&](State state) {
    if (state >= class_of.size()) class_of.resize(state + state / 2 + 1, kNone);
    class_of[state] = state | kOpen;
    const auto first = static_cast<std::uint32_t>(arcs.size());
    stack.push_back({state, first, first, expand(state, arcs)});
    check_size(state, arcs.size() + signatures.item_count());
  };
  enter(initial);
  while (!stack.empty()) {
    Frame& top = stack.back();
    while (top.next < arcs.size() && !is_new(arcs[top.next].target)) ++top.next;
    if (top.next < arcs.size()) {
      enter(arcs[top.next].target);
      continue;
    }
    bool loops = false;
    signature.assign(top.final, 0);
    for (std::size_t at = top.first; at < arcs.size(); ++at) {
      const State target = class_of[arcs[at].target];
      if (target == kDead) continue;
      loops = loops || (target & kOpen) || merged.reaches_loop[target];
      signature.push_back(pack(arcs[at].label, target));
    }
    class_of[top.state] = signature.empty() ? kDead : signatures.intern(signature);
    if (signatures.size() > merged.reaches_loop.size()) merged.reaches_loop.push_back(loops);
    arcs.resize(top.first);
    stack.pop_back();
  }

  if (class_of[initial] == kDead) return {Builder().build(), {false}};
  Automaton& result = merged.automaton;
  result.initial = class_of[initial];
  result.arcs.reserve(signatures.item_count());
  for (State state = 0; state < signatures.size(); ++state) {
    for (const std::uint64_t move : signatures[state]) {
      const State target = low_half(move);
      if (move != 0) result.arcs.push_back({high_half(move), target & kOpen ? class_of[target ^ kOpen] : target});
    }
    result.close_state(signatures[state][0] == 0);
  }
  return merged;
}

// Finishes the job: the minimal automaton, in lt-comp's numbering. Defined in minimise.cc.
Automaton minimise(Merged merged);

}  // namespace fst
