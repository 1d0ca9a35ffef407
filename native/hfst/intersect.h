// What hfst-compose-intersect does.
#pragma once

#include <vector>

#include "hfst/fst.h"

namespace fst::hfst {

// The lexicon with its output rewritten in every way that all the rules allow. There must be a
// rule. States and arcs come in HFST's order, dead ends included, since lt-proc lists a word's
// forms in the order in which their pairs first appear.
Fst compose_intersect(Fst lexicon, const std::vector<const Fst*>& rules);

}  // namespace fst::hfst
