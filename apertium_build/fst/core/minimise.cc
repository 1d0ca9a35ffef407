// A dictionary is nearly all acyclic. One depth-first pass merges that part in linear time, and
// partition refinement is left with the few states from which a loop can be reached.
#include "minimise.h"

#include "determinise.h"
#include "refine.h"
#include "weight_labels.h"

namespace fst {
namespace {

struct Merged {
  Automaton automaton;
  std::vector<std::uint8_t> reaches_loop;
};

// Merges states whose arcs lead to the same merged states, children first, and drops dead ends.
Merged merge_bottom_up(const Automaton& dfa) {
  // A state still on the stack has no class yet, so it stands for itself, marked with this bit.
  constexpr State kOpen = 1u << 31, kDead = kNone - 1;
  std::vector<State> class_of(dfa.size(), kNone);
  SequenceInterner<std::uint64_t> signatures;
  std::vector<std::uint64_t> signature;
  Merged merged;

  std::vector<std::pair<State, std::uint32_t>> stack;
  const auto enter = [&](State state) {
    class_of[state] = state | kOpen;
    stack.emplace_back(state, dfa.first_arc[state]);
  };
  enter(dfa.initial);
  while (!stack.empty()) {
    auto& [state, next] = stack.back();
    const std::uint32_t end = dfa.first_arc[state + 1];
    while (next < end && class_of[dfa.arcs[next].target] != kNone) ++next;
    if (next < end) {
      enter(dfa.arcs[next].target);
      continue;
    }
    bool loops = false;
    signature.assign(dfa.is_final[state], 0);
    for (const Arc& arc : dfa.arcs_of(state)) {
      const State target = class_of[arc.target];
      if (target == kDead) continue;
      loops = loops || (target & kOpen) || merged.reaches_loop[target];
      signature.push_back(pack(arc.label, target));
    }
    class_of[state] = signature.empty() ? kDead : signatures.intern(signature);
    if (class_of[state] == merged.reaches_loop.size()) merged.reaches_loop.push_back(loops);
    stack.pop_back();
  }

  Automaton& result = merged.automaton;
  if (class_of[dfa.initial] == kDead) return {Builder().build(), {false}};
  result.initial = class_of[dfa.initial];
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

// Each state becomes the one that `image` names, which must be its own image. kNone drops it.
Automaton redirect(const Automaton& dfa, const std::vector<State>& image) {
  Automaton result;
  result.initial = image[dfa.initial] == kNone ? dfa.initial : image[dfa.initial];
  result.arcs.reserve(dfa.arcs.size());
  for (State state = 0; state < dfa.size(); ++state) {
    for (const Arc& arc : dfa.arcs_of(state)) {
      if (image[state] == state && image[arc.target] != kNone) result.arcs.push_back({arc.label, image[arc.target]});
    }
    result.close_state(dfa.is_final[state]);
  }
  return result;
}

// A loop that leads to no final state would pass a finite state off as an infinite one.
void drop_dead_loops(Merged& merged) {
  const std::vector<std::uint8_t> live = live_states(merged.automaton);
  if (std::find(live.begin(), live.end(), 0) == live.end()) return;
  std::vector<State> image(live.size());
  for (State state = 0; state < live.size(); ++state) image[state] = live[state] ? state : kNone;
  merged = merge_bottom_up(redirect(merged.automaton, image));
}

Automaton minimise_unweighted(Automaton automaton) {
  if (!is_deterministic(automaton)) automaton = determinise(automaton);
  Merged merged = merge_bottom_up(automaton);
  automaton = {};
  if (merged.reaches_loop[merged.automaton.initial]) {
    drop_dead_loops(merged);
    merged.automaton = redirect(merged.automaton, refine(merged.automaton, merged.reaches_loop));
  }
  return number_breadth_first(merged.automaton);
}

}  // namespace

Automaton minimise(Automaton automaton) {
  if (!automaton.weighted()) return minimise_unweighted(std::move(automaton));
  const WeightLabels labels(automaton);
  return number_breadth_first(labels.decode(minimise_unweighted(labels.encode(automaton))));
}

}  // namespace fst
