// The one case in which lt-comp's output is not minimal.
#pragma once

#include <vector>

#include "automata/automaton.h"

namespace fst::dix {

// lt-comp reverses and determinises twice. If the first round leaves several final states, the
// second starts from an extra state that joins them, and so no arc can return to the initial
// state: a copy of it takes those arcs. This makes the same copy in `minimal`, the minimal form of
// `graph`. `classes` are the states of `graph` that lt-comp has once for each of their letters.
Automaton with_lt_comp_start(Automaton minimal, const Automaton& graph,
                             const std::vector<State>& classes, std::size_t max_work);

}  // namespace fst::dix
