// HFST's files: one or more transducers, each behind an HFST3 header.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hfst/fst.h"

namespace fst::hfst {

enum class Format { kOpenFst, kLookup, kWeightedLookup };

// Reads all three formats. Throws NotCovered for HFST's others.
std::vector<Fst> read_file(std::string_view data);

// A file of several transducers is their files end to end.
std::string write_file(const Fst& fst, Format format, std::string_view name);

}  // namespace fst::hfst
