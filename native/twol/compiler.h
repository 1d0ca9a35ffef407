// Compiles two-level rules into the transducers that hfst-twolc makes of them.
#pragma once

#include <functional>

#include "hfst/fst.h"
#include "twol/conflicts.h"

namespace fst::hfst::twol {

// Which conflicts between rules to resolve.
struct Resolving {
  // Where one <= rule's context lies within another's, it is taken out of the other's.
  bool left = false;
  // => rules with the same centre pool their contexts.
  bool right = true;
};

// Gives `emit` a transducer for each rule's name, and returns the conflicts that are left.
// The grammar must have no errors. Throws NotCovered, or a Fault past a limit.
std::vector<Conflict> compile(const Grammar& grammar, Resolving resolving,
                              const std::function<void(const Fst&)>& emit,
                              const Limits& limits = {});

}  // namespace fst::hfst::twol
