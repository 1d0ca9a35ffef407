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

// What lt-proc gives for the longest start of the word that the transducer has, in lt-proc's order:
// the lightest first, and else the first whose path is finished.
std::vector<std::string> outputs_in_order(const Transducer& transducer, const std::u32string& lemma,
                                          const std::vector<std::string>& tags);

// An analysis and its form, if any form has a ~ that its analysis lacks.
std::optional<std::pair<std::string, std::string>> word_with_wake_up_mark(
    const Transducer& generator);

// For each set of two or more tag sequences that some form of the analyser has, the shortest such
// form. In an analyser with endless sets, as many as a bounded search finds.
std::vector<std::string> one_form_of_each_class(const Transducer& analyser);

}  // namespace fst::lint
