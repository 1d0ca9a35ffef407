// Counting paths, and setting aside the regular expressions that would swamp the count.
#pragma once

#include <vector>

#include "automata/automaton.h"

namespace fst {

struct PathCounts {
  // For each state, the paths to a final state that take no arc on a loop. Exact up to 2^53.
  std::vector<double> from;
  bool endless = false;  // Whether some path from the initial to a final state can loop.
};

PathCounts count_paths(const Automaton& automaton);

// The paths that two deterministic automata have in common. The first must have no loop.
double count_shared_paths(const Automaton& acyclic, const Automaton& other);

Automaton without_loops(const Automaton& automaton);

// Of each character class, such as [0-9], leaves only the first `kept` arcs. A class is ten or
// more arcs between the same two states, all with labels that are marked in `letters`.
Automaton thin_classes(const Automaton& automaton, const std::vector<std::uint8_t>& letters,
                       std::uint32_t kept);

}  // namespace fst
