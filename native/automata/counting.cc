#include "automata/counting.h"

#include "automata/loops.h"

namespace fst {
namespace {

double add(double a, double b) { return std::min(a + b, 1e300); }  // Sums stay finite.

}  // namespace

PathCounts count_paths(const Automaton& automaton) {
  const Loops loops(automaton);
  PathCounts counts{std::vector<double>(automaton.size())};
  for (const State state : loops.children_first()) {
    double paths = automaton.is_final[state];
    bool on_loop = false;
    for (const Arc& arc : automaton.arcs_of(state)) {
      if (loops.joins(state, arc.target)) {
        on_loop = true;
      } else {
        paths = add(paths, counts.from[arc.target]);
      }
    }
    counts.from[state] = paths;
    // The last loop on any path to a final state has a state whose count is not 0.
    counts.endless |= on_loop && paths > 0;
  }
  return counts;
}

double count_shared_paths(const Automaton& acyclic, const Automaton& other) {
  struct Frame {
    std::uint32_t pair;
    Span<Arc> ours, theirs;  // Those not yet compared.
  };
  std::vector<Frame> stack;
  KeyInterner pairs;
  std::vector<double> counts;
  const auto visit = [&](State ours, State theirs) {
    const std::uint32_t pair = pairs.intern(pack(ours, theirs));
    if (pair == counts.size()) {
      counts.push_back(acyclic.is_final[ours] && other.is_final[theirs]);
      stack.push_back({pair, acyclic.arcs_of(ours), other.arcs_of(theirs)});
    } else {
      stack.push_back({pair, {}, {}});
    }
  };
  visit(acyclic.initial, other.initial);
  while (!stack.empty()) {
    auto& [pair, ours, theirs] = stack.back();
    if (ours.empty() || theirs.empty()) {
      const double found = counts[pair];
      stack.pop_back();
      if (!stack.empty()) counts[stack.back().pair] = add(counts[stack.back().pair], found);
    } else if (ours[0].label == theirs[0].label) {
      visit(ours.first++->target, theirs.first++->target);
    } else {
      ++(ours[0].label < theirs[0].label ? ours : theirs).first;
    }
  }
  return counts[0];
}

Automaton without_loops(const Automaton& automaton) {
  const Loops loops(automaton);
  return filter_arcs(automaton,
                     [&](State source, Arc arc) { return !loops.joins(source, arc.target); });
}

Automaton thin_classes(const Automaton& automaton, const std::vector<std::uint8_t>& letters,
                       std::uint32_t kept) {
  constexpr std::uint32_t kSmallestClass = 10;
  // By target, for the arcs of `counted`.
  std::vector<std::uint32_t> parallel(automaton.size()), met(automaton.size());
  State counted = kNone;
  return filter_arcs(automaton, [&](State source, Arc arc) {
    const Span<Arc> arcs = automaton.arcs_of(source);
    if (arcs.size() < kSmallestClass || !letters[arc.label]) return true;
    if (std::exchange(counted, source) != source) {
      for (const Arc& other : arcs) parallel[other.target] = met[other.target] = 0;
      for (const Arc& other : arcs) parallel[other.target] += letters[other.label];
    }
    return parallel[arc.target] < kSmallestClass || met[arc.target]++ < kept;
  });
}

}  // namespace fst
