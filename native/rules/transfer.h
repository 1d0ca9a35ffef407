// Compiling the patterns and tables of transfer, interchunk and postchunk rules.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "rules/patterns.h"

namespace fst::rules {

struct CompiledTransfer {
  std::string data;
  // The lines of the rules' <let>s that write to the source side, which has no effect.
  std::vector<std::size_t> idle_lets;
};

// What apertium-preprocess-transfer writes for well-formed `xml`. Throws NotCovered, also for a
// file that its DTD forbids; or an Error with a line for an undefined name and past a limit.
CompiledTransfer compile_transfer(std::string_view xml, Dialect dialect);

}  // namespace fst::rules
