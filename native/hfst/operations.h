// The simple operations on transducers. None minimises its result.
#pragma once

#include "hfst/fst.h"

namespace fst::hfst {

Fst invert(Fst fst);

// Whether an arc has "any other symbol".
bool has_any_symbol(const Fst& fst);
// How many arcs `harmonised` would add.
std::size_t arcs_to_spell_out(const Fst& fst, const Symbols& symbols);

// The same relation over `symbols`, to which the transducer's own are added. Where "any other
// symbol" stood for some of `symbols`, they now have arcs of their own. Flag diacritics are never
// among those.
Fst harmonised(Fst fst, Symbols symbols);

// Gives both the same table of symbols.
void harmonise(Fst& first, Fst& second);

}  // namespace fst::hfst
