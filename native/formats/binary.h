// lttoolbox's binary file format.
#pragma once

#include <string>
#include <string_view>

#include "automata/automaton.h"

namespace fst {

// Takes files with or without headers. Whatever `data` holds, the result is safe to traverse and
// memory use is in proportion to its size; anything else is an Error.
Transducer read_binary(std::string_view data);

// A section is marked as weighted only if some weight in it is not 0.
std::string write_binary(const Transducer& transducer);

}  // namespace fst
