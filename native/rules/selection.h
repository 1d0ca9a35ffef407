// Compiling lexical selection rules (.lrx).
#pragma once

#include <string>
#include <string_view>

namespace fst::rules {

// What lrx-comp 0.5 writes for well-formed `xml`. Throws NotCovered, or an Error with a line for
// what lrx-comp refuses and for a rule that passes a limit.
std::string compile_selection(std::string_view xml);

}  // namespace fst::rules
