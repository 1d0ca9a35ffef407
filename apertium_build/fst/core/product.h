// An analyser and the rule, walked in step.
#pragma once

#include "automaton.h"
#include "rule.h"

namespace fst {

// The minimal automaton for the paths of `dfa` that the rule accepts. In an lsx dictionary
// (`is_lsx`) a path may also end just after a word boundary, which has checked the last word.
Automaton accepted_paths(const Automaton& dfa, const Outputs& outputs, Rule& rule, bool is_lsx);

}  // namespace fst
