// Cutting the strings of a lexicon into symbols.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hfst/fst.h"

namespace fst::hfst::lexc {

// Whether hfst-lexc takes the name, such as @_SPACE_@, for more than a plain symbol.
bool is_reserved(std::string_view name);

// Takes the longest declared symbol at each point, or else one character.
class SymbolSplitter {
 public:
  explicit SymbolSplitter(Symbols& symbols);

  // `written` is as in the source, with its % signs. Returns the symbol's name.
  std::string declare(std::string_view written);

  // Appends the symbols of `written`. What looks like a tag, an archiphoneme or a flag diacritic
  // but falls apart into letters is appended to `undeclared`.
  void split(std::string_view written, std::vector<Sym>& text,
             std::vector<std::string>& undeclared);

 private:
  // A tree of half-bytes that holds the declared symbols and the characters met so far.
  struct Node {
    Sym symbol = kNone;
    std::uint32_t branches = 0;  // Which block of `children_` is its own. Block 0 is empty.
  };

  void insert(std::string_view spelling, Sym symbol);
  std::uint32_t child(std::uint32_t node, unsigned nibble) const {
    return children_[16 * std::size_t{nodes_[node].branches} + nibble];
  }

  Symbols& symbols_;
  std::vector<Node> nodes_{1};
  std::vector<std::uint32_t> children_ = std::vector<std::uint32_t>(16);
  std::string plain_;
};

}  // namespace fst::hfst::lexc
