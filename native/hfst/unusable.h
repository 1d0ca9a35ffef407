// Finding the paths for which lt-proc refuses a transducer, or never returns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hfst/fst.h"

namespace fst::hfst {

struct UnusablePath {
  std::string kind;  // "empty", "space" if it starts with one, or "loop" if one reads nothing.
  // The symbols of a whole path, without epsilons and flag diacritics. It takes a loop three times.
  std::vector<std::string> input, output;
  std::size_t focus = 0;  // Where in `output` the fault lies.
};

// Paths whose flag diacritics disagree do not count.
std::optional<UnusablePath> find_unusable_path(const Fst& fst);

}  // namespace fst::hfst
