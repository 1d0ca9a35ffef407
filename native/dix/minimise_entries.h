// The minimal automaton of a dictionary's entries.
#pragma once

#include "automata/automaton.h"

namespace fst::dix {

// As `minimise`, for a graph with no weights. It is quicker where most states lie in a tree whose
// branches were numbered one after the other.
Automaton minimise_entries(const Automaton& graph, std::size_t max_work);

}  // namespace fst::dix
