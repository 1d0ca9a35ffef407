// Finding equivalent states among those that loops keep from being merged bottom-up.
#pragma once

#include <vector>

#include "automata/automaton.h"

namespace fst {

// For each state of `dfa`, one chosen state that accepts the same. All states must be live, and
// those not marked `unsettled` must already differ from every other. O(arcs * log states).
std::vector<State> refine(const Automaton& dfa, const std::vector<std::uint8_t>& unsettled);

}  // namespace fst
