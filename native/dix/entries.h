// A dictionary's entries as text, for telling a user where a word is.
#pragma once

#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "dix/model.h"

namespace fst::dix {

// A left side, a right side, and "LR", "RL" or nothing.
using Form = std::tuple<std::string, std::string, std::string>;

// Expands paradigms on demand and remembers the results, so it is for one thread. References
// that lt-comp would refuse expand to nothing.
class EntryText {
 public:
  explicit EntryText(const Dictionary& dictionary);

  // What the entry itself spells on one side, leaving out its paradigms.
  std::string side(const Entry& entry, Side side) const;
  // At most kMaxForms. None pass through a regular expression.
  std::vector<Form> forms(const Entry& entry, unsigned depth = 0);
  // Each text that stands before the first tag on one side, and each "#" tail after it.
  std::vector<std::string> lemmas(const Entry& entry, Side side);

 private:
  // A beginning of one side, and whether a tag has ended it.
  using Stem = std::pair<std::string, bool>;

  std::vector<Stem> stems(const Entry& entry, Side side, unsigned depth);
  template <class Item, class Expand>
  const std::vector<Item>& expand_paradigm(std::map<std::uint32_t, std::vector<Item>>& known,
                                           std::uint32_t paradigm, unsigned depth, Expand expand);
  std::string spell(Span<Symbol> symbols) const;

  const Dictionary& dictionary_;
  std::multimap<std::uint32_t, const Group*> pardefs_;
  std::map<std::uint32_t, std::vector<Form>> forms_;
  std::map<std::uint32_t, std::vector<Stem>> stems_[2];
};

}  // namespace fst::dix
