// What the compilers of selection and transfer rules share: the file as a tree, and their limits.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "automata/error.h"

namespace fst::rules {

struct Element {
  std::string_view name;
  std::size_t line = 0;
  std::vector<std::pair<std::string_view, std::string>> attributes = {};
  std::vector<Element> children = {};
  std::string text = {};  // Kept only for a <lemma>.

  std::string_view get(std::string_view attribute, std::string_view otherwise = "") const;
};

// The root of XML that is known to be well-formed. Its names lie in `xml`. `is_strict` also throws
// NotCovered for a DOCTYPE or an instruction, on which the real tool's versions disagree.
Element read_tree(std::string_view xml, bool is_strict);

// The real tools hold text as UTF-16: its units are their letters, and it orders their tables.
std::u16string to_utf16(std::string_view utf8);
struct Utf16Order {
  using is_transparent = void;
  bool operator()(std::string_view a, std::string_view b) const;
};
template <class Value>
using Table = std::map<std::string, Value, Utf16Order>;

// The arcs that a file of this size may make before minimising. Released files need under a tenth.
inline std::size_t arc_limit(std::string_view xml) {
  return std::min(4'000'000 + 10 * xml.size(), kMaxArcs);
}

}  // namespace fst::rules
