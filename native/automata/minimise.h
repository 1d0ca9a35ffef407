// The minimal deterministic automaton, in lt-comp's numbering.
#pragma once

#include "automata/automaton.h"

namespace fst {

// Takes any automaton: label 0 is epsilon, and dead or unreachable states are dropped. If it
// accepts nothing, the result is one state that is not final.
//
// Weights stay on the arcs and states that bear them, so every path keeps its weight; arcs that
// differ in weight count as different, and a label 0 that has a weight stays.
//
// `max_work` is as for determinise.
Automaton minimise(Automaton automaton, std::size_t max_work = kMaxWork);

}  // namespace fst
