// Shrinking an automaton whose wide states are nearly alike, by giving up determinism.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "automata/automaton.h"

namespace fst {

using LowerCase = std::function<char32_t(char32_t)>;

// For each label, a small number that it shares with all that lt-proc may take for the same input:
// a capital and its small letter have one, and 0 is for every label that reads no letter.
std::vector<std::uint32_t> input_classes(const Alphabet& alphabet, const LowerCase& lower_case);

// Where a regular expression meets a list of words, each letter of each word gets a state with all
// the expression's arcs, of which only one or two differ from its neighbours'. This splits such a
// state into parts, and stores the parts that many states have only once. An arc to the state
// becomes an arc to each of its parts.
//
// An input class is never divided between parts, so only one of them outlives the next letter.
// Each path is thus still there exactly once, and lt-proc lists analyses in the same order.
Automaton share_arcs(const Automaton& dfa, const std::vector<std::uint32_t>& class_of_label);

}  // namespace fst
