// Slips in a dictionary that lt-comp takes without a word. checks/lint/ words them.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "dix/model.h"
#include "lint/lexicon.h"

namespace fst::lint {

// "stray-space" with the text that holds it, "repeated-entry" with the first one's line, and, in
// a monodix, "lemma-mismatch" with the lm and the lemmas that the entry does give, one a line.
std::vector<dix::Fault> slips_in(const dix::Dictionary& dictionary, bool is_monodix);

// An entry's line, what it has on one side, and the like things that the language has, each with
// whether the bidix has that too.
using Stranger = std::tuple<dix::Line, std::string, std::vector<std::pair<std::string, bool>>>;

// The sides of a bidix that are in none of a language's lexicons, though something like them is
// in the first. Transfer may change the tags of a word that it is given, so those after the first
// count only in an entry that reads this side, and only if `is_read`.
std::vector<Stranger> strangers_in(const dix::Dictionary& bidix, bool left, bool is_read,
                                   const std::vector<Lexicon*>& language);

}  // namespace fst::lint
