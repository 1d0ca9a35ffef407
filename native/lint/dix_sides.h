// The two sides of a bidix, compared with what its languages have.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "lint/dix_heads.h"
#include "lint/lexicon.h"

namespace fst::lint {

// A lemma, with the tail of a multiword, and its tags.
using Unit = std::pair<std::string, std::vector<std::string>>;

// An entry, what it has on one side, and the similar words that the language has, each with
// whether the bidix has that too.
using MissingSide = std::tuple<EntryPlace, Unit, std::vector<std::pair<Unit, bool>>>;

// The sides that are in none of a language's lexicons. Similar words come from the first.
// Transfer may change the tags of a word that it is given, so those after the first count only in
// an entry that reads this side, and only if `is_read`.
std::vector<MissingSide> missing_sides(const dix::Dictionary& bidix, bool left, bool is_read,
                                       const std::vector<Lexicon*>& language);

// An entry as one direction reads it: its place, source and target, and whether it is marked for
// some variants only.
using Translation = std::tuple<EntryPlace, Unit, Unit, bool>;

// All are of entries whose source the analyser has.
struct Doubts {
  // The generator lacks the target's lemma with its first tag.
  std::vector<Translation> unknown_targets;
  // The generator needs one of these tags next, which the source word does not bring, and which
  // nearly all such entries give.
  std::vector<std::pair<Translation, std::vector<std::string>>> short_of_tags;
  // Entries with one source and no weights, in the file's order.
  std::vector<std::vector<Translation>> rivals;
};

Doubts doubts_about(const dix::Dictionary& bidix, bool left_to_right, Lexicon& analyser,
                    Lexicon& generator);

}  // namespace fst::lint
