// What the checks of rule files and taggers ask of a compiled dictionary.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "automata/automaton.h"

namespace fst::lint {

// What a bidix gives for a lemma, whatever its tags. Nothing if there is too much to list.
std::optional<std::vector<std::string>> translations(const Transducer& bidix,
                                                     const std::u32string& lemma);

// For each set of two or more tag sequences that some form of the analyser has, the shortest such
// form. In an analyser with endless sets, as many as a bounded search finds.
std::vector<std::string> one_form_of_each_class(const Transducer& analyser);

}  // namespace fst::lint
