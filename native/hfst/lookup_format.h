// HFST's optimised-lookup format, which hfst-proc and hfst-lookup run.
#pragma once

#include <string>

#include "hfst/bytes.h"
#include "hfst/fst.h"

namespace fst::hfst {

// States and arcs come in the order in which hfst-fst2txt prints them. lt-comp numbers its labels
// by that order, and so it decides how lt-proc lists a word's analyses.
Fst read_lookup(ByteReader& in);

void write_lookup(const Fst& fst, bool weighted, std::string& data);

}  // namespace fst::hfst
