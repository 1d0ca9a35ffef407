// AT&T text, the format that lttoolbox and HFST exchange transducers in.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/att_graph.h"

namespace fst {

// How the paths are divided between main@standard and final@inconditional.
enum class Split {
  kNone,
  kByFirstCharacter,  // Those that start with punctuation go to the second.
  // As lt-comp, which aims at the same but can lose or repeat a path where the two kinds meet.
  kAsLtComp,
};

// The core has no Unicode tables. For a character: whether it is punctuation, and the letters
// that it adds to the alphabet, which are none for punctuation and spaces.
using Classify = std::function<std::pair<bool, std::vector<std::uint32_t>>(std::uint32_t)>;

Transducer read_att(std::string_view text, const AttSyntax& syntax, Split split,
                    const Classify& classify);
// The same, from what has been read already.
Transducer into_sections(AttGraph graph, Split split, const Classify& classify);

// What `lt-print -H` prints, without the tab that older ones end an arc with and lt-comp 3.8
// refuses. If `united`, there is one transducer in place of one for each section.
std::string write_att(const Transducer& transducer, bool united);

}  // namespace fst
