// The simple operations on transducers. None minimises its result.
#pragma once

#include "hfst/fst.h"

namespace fst::hfst {

Fst invert(Fst fst);

// The same relation over `symbols`, to which the transducer's own are added. Where "any other
// symbol" stood for some of `symbols`, they now have arcs of their own. Flag diacritics are never
// among those.
Fst harmonised(Fst fst, Symbols symbols);

// Gives both the same table of symbols.
void harmonise(Fst& first, Fst& second);

}  // namespace fst::hfst
