// Entries of a lexicon that deserve a closer look. lint/rules/lexc.py judges and words them.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "lexc/lexc.h"

namespace fst::lint {

// The number of an entry's file, and the byte at which it starts.
using EntryStart = std::pair<std::uint32_t, std::uint32_t>;

// Each group has the same sublexicon, sides, continuation and weight, and is in order.
std::vector<std::vector<EntryStart>> equal_entries(const hfst::lexc::Lexicon& lexicon);

// Two stems, and short analyses for which each gives a form of its own.
using RivalStems = std::tuple<EntryStart, EntryStart, std::vector<std::vector<std::string>>>;
std::vector<RivalStems> rival_stems(const hfst::lexc::Lexicon& lexicon);

// Those that have a 0, which stands for nothing, among other symbols.
std::vector<EntryStart> entries_with_zero(const hfst::lexc::Lexicon& lexicon);

}  // namespace fst::lint
