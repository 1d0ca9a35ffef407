// From HFST's transducers to what lttoolbox reads, and back.
#pragma once

#include <string>

#include "formats/att_graph.h"
#include "hfst/fst.h"

namespace fst::hfst {

// What hfst-fst2txt prints.
std::string write_text(const Fst& fst);

// What `parse_att` would make of that text.
AttGraph att_graph(const Fst& fst, const AttSyntax& syntax);

// All the sections as one transducer.
Fst from_sections(const Transducer& transducer);

}  // namespace fst::hfst
