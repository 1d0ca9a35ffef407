// What a reader or a compiler reports of a source.
#pragma once

#include <string>

namespace fst {

// Something wrong at a place in a source. Python words it, by its code, as a Problem.
template <typename Place>
struct FaultAt {
  std::string code;
  Place place;
  std::string subject = {};
  std::string context = {};
};

}  // namespace fst
