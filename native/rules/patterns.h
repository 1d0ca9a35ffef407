// The automaton that finds which transfer rules match a run of words.
#pragma once

#include <string>
#include <vector>

#include "formats/binary_writer.h"

namespace fst::rules {

// How apertium-preprocess-transfer works changed in Apertium 3.9. The layout of its file did not.
enum class Dialect {
  // Of the rules that a path matches, only the first is kept. Tags are numbered as rules use them.
  kFirstRuleOnly,
  // Only a rule with the very same pattern is dropped. Tags are numbered as categories have them.
  kEveryRule,
};

struct CategoryItem {
  std::string lemma, tags;
};
using Category = std::vector<CategoryItem>;

struct Pattern {
  std::vector<std::uint32_t> categories;  // Not empty.
  std::size_t line;
};

// Writes the alphabet, the automaton, and the rule of each final state. Throws NotCovered, or an
// Error that names a rule past `limit` arcs.
void write_patterns(const std::vector<Category>& categories, const std::vector<Pattern>& patterns,
                    Dialect dialect, std::size_t limit, BinaryWriter& out);

}  // namespace fst::rules
