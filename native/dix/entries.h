// A dictionary's entries as text, for telling a user where a word is.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "dix/model.h"

namespace fst::dix {

// Remembers how each paradigm begins, so it is for one thread. References that lt-comp would
// refuse give nothing.
class EntryText {
 public:
  explicit EntryText(const Dictionary& dictionary) : dictionary_(dictionary) {}

  // What the entry itself spells on one side, leaving out its paradigms.
  std::string side(const Entry& entry, Side side) const;
  std::string spell(Span<Symbol> symbols) const;
  // Each text that stands before the first tag on one side, and each "#" tail after it.
  std::vector<std::string> lemmas(const Entry& entry, Side side);

 private:
  // A beginning of one side, and whether a tag has ended it.
  using Stem = std::pair<std::string, bool>;

  std::vector<Stem> stems(const Entry& entry, Side side, unsigned depth);
  const std::vector<Stem>& paradigm_stems(std::uint32_t paradigm, Side side, unsigned depth);

  const Dictionary& dictionary_;
  std::multimap<std::uint32_t, const Group*> pardefs_;  // Filled on first use.
  std::map<std::uint32_t, std::vector<Stem>> stems_[2];
};

}  // namespace fst::dix
