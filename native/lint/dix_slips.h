// Slips in a dictionary that lt-comp takes without a word. checks/lint/ words them.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "dix/model.h"
#include "lint/lexicon.h"

namespace fst::lint {

// "stray-space", "missing-tags" and "repeated-entry" with their text, the last with a line too.
// In a monodix also "lemma-mismatch", with the lm and the lemmas that the entry does give, one a
// line, and "word-among-punctuation", with the stem and the section.
std::vector<dix::Fault> slips_in(const dix::Dictionary& dictionary, bool is_monodix);

// An entry's line, what it has on one side, and the like things that the language has, each with
// whether the bidix has that too.
using Stranger = std::tuple<dix::Line, std::string, std::vector<std::pair<std::string, bool>>>;

// The sides of a bidix that are in none of a language's lexicons. Like things come from the first.
// Transfer may change the tags of a word that it is given, so those after the first count only in
// an entry that reads this side, and only if `is_read`.
std::vector<Stranger> strangers_in(const dix::Dictionary& bidix, bool left, bool is_read,
                                   const std::vector<Lexicon*>& language);

}  // namespace fst::lint
