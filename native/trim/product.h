// An analyser and the rule, walked in step.
#pragma once

#include "automata/automaton.h"
#include "trim/rule.h"

namespace fst {

// The minimal automaton for the paths of `dfa` that the rule accepts.
Automaton accepted_paths(const Automaton& dfa, const Outputs& outputs, Rule& rule);

}  // namespace fst
