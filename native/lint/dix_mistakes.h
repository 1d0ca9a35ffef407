// Mistakes in a dictionary that lt-comp takes without a word. lint/rules/ words them.
#pragma once

#include <string>
#include <vector>

#include "lint/dix_heads.h"

namespace fst::lint {

// A code, the entry, a subject, a context, and the entry that it repeats, if any.
using Mistake = std::tuple<std::string, EntryPlace, std::string, std::string, EntryPlace>;

// "stray-space", "missing-tags" and "repeated-entry" with their text. In a monodix also
// "lemma-mismatch", with the lm and the lemmas that the entry does give, one a line, and
// "word-among-punctuation", with the stem and the section.
std::vector<Mistake> mistakes_in(const dix::Dictionary& dictionary, bool is_monodix);

}  // namespace fst::lint
