// A dictionary is nearly all acyclic. One depth-first pass merges that part in linear time, and
// partition refinement is left with the few states from which a loop can be reached.
#include "automata/minimise.h"

#include "automata/determinise.h"
#include "automata/merge.h"
#include "automata/refine.h"
#include "automata/weight_labels.h"

namespace fst {
namespace {

Merged merge(const Automaton& dfa) {
  return merge_bottom_up(dfa.initial, [&](State state, std::vector<Arc>& arcs) {
    for (const Arc& arc : dfa.arcs_of(state)) arcs.push_back(arc);
    return dfa.is_final[state] != 0;
  });
}

// Each state becomes the one that `image` names, which must be its own image. kNone drops it.
void redirect(Automaton& dfa, const std::vector<State>& image) {
  if (image[dfa.initial] != kNone) dfa.initial = image[dfa.initial];
  std::uint32_t kept = 0;
  for (State state = 0; state < dfa.size(); ++state) {
    const Span<Arc> arcs = dfa.arcs_of(state);
    dfa.first_arc[state] = kept;
    if (image[state] != state) continue;
    for (const Arc arc : arcs) {
      if (image[arc.target] != kNone) dfa.arcs[kept++] = {arc.label, image[arc.target]};
    }
  }
  dfa.first_arc.back() = kept;
  dfa.arcs.resize(kept);
}

// A loop that leads to no final state would pass a finite state off as an infinite one.
void drop_dead_loops(Merged& merged) {
  const std::vector<std::uint8_t> live =
      states_reaching(merged.automaton, merged.automaton.is_final);
  if (std::find(live.begin(), live.end(), 0) == live.end()) return;
  std::vector<State> image(live.size());
  for (State state = 0; state < live.size(); ++state) image[state] = live[state] ? state : kNone;
  redirect(merged.automaton, image);
  merged = merge(merged.automaton);
}

Automaton minimise_unweighted(Automaton automaton, std::size_t max_work) {
  if (!is_deterministic(automaton)) automaton = determinise(automaton, max_work);
  Merged merged = merge(automaton);
  automaton = {};
  return minimise(std::move(merged));
}

}  // namespace

Automaton minimise(Merged merged) {
  if (merged.reaches_loop[merged.automaton.initial]) {
    drop_dead_loops(merged);
    redirect(merged.automaton, refine(merged.automaton, merged.reaches_loop));
  }
  return number_breadth_first(merged.automaton);
}

Automaton minimise(Automaton automaton, std::size_t max_work) {
  if (!automaton.weighted()) return minimise_unweighted(std::move(automaton), max_work);
  const WeightLabels labels(automaton);
  return number_breadth_first(
      labels.decode(minimise_unweighted(labels.encode(automaton), max_work)));
}

}  // namespace fst
