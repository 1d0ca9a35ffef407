// Finding what differs between two analysers, without listing what they share.
#pragma once

#include <string>
#include <vector>

#include "automata/automaton.h"

namespace fst {

// The paths of `first` that `second` lacks in all its sections. With `by_analysis`, those whose
// analysis it lacks. Without, a path is a run of symbol pairs, so one that is only aligned in
// another way is among them. For similar analysers the time is linear in their size.
Transducer difference(const Transducer& first, const Transducer& second, bool by_analysis);

struct Restricted {
  Transducer transducer;
  // For each prefix, whether any analysis starts with it.
  std::vector<bool> found;
};

// The paths whose analyses start with one of `prefixes`. These are in stream form, and
// <ANY_TAG> stands for any one tag.
Restricted starting_with(const Transducer& transducer, const std::vector<std::string>& prefixes);

// The tags that some analysis has, without their brackets.
std::vector<std::string> tags_in_use(const Transducer& transducer);

}  // namespace fst
