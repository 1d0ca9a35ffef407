// Joining transducers as HFST's tools do. Those given together share one numbering of symbols
// (see `harmonise`), and the result has the table of the first. No result is minimised.
#pragma once

#include <vector>

#include "hfst/fst.h"

namespace fst::hfst {

Fst project(Fst fst, bool output_side);

// With only the symbols that are on some arc, in order of first use.
Fst without_unused_symbols(Fst fst);

// There is at least one part.
Fst unite(const std::vector<Fst>& parts);
Fst concatenate(const std::vector<Fst>& parts);

// The paths of `first` whose sequence of pairs is on no path of `second`.
Fst subtract(const Fst& first, const Fst& second, std::size_t max_work = kMaxWork);

Fst compose(const Fst& first, const Fst& second, std::size_t max_work = kMaxWork);

// Harmonises the two for `compose`. With `pass_flags`, which is hfst-compose's -F, the flag
// diacritics of one pass through the other.
void prepare_to_compose(Fst& first, Fst& second, bool pass_flags);

}  // namespace fst::hfst
