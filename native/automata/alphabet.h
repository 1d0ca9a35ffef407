// The letters, tags and symbol pairs that a transducer's sections share.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "automata/interner.h"
#include "automata/utf8.h"

namespace fst {

// 0 is epsilon, a positive symbol is a code point, and -1 is the first tag.
using Symbol = std::int32_t;
// The number of a pair of symbols. 0 is epsilon:epsilon.
using Label = std::uint32_t;

struct Pair {
  Symbol input;
  Symbol output;
};

// Numbers tags and pairs in order of first use, as lttoolbox does.
class Alphabet {
 public:
  Alphabet() { label(0, 0); }

  // The characters that lt-proc takes to be part of a word, in the order they are written.
  std::u32string letters;

  // Names are UTF-8, without angle brackets. A new name is added.
  Symbol tag(const std::string& name) {
    const auto [entry, added] =
        tag_symbols_.try_emplace(name, -1 - static_cast<Symbol>(tags_.size()));
    if (added) tags_.push_back(name);
    return entry->second;
  }
  // 0 if there is no such tag.
  Symbol find_tag(const std::string& name) const {
    const auto entry = tag_symbols_.find(name);
    return entry == tag_symbols_.end() ? 0 : entry->second;
  }
  const std::vector<std::string>& tags() const { return tags_; }
  const std::string& tag_name(Symbol tag) const {
    return tags_[static_cast<std::size_t>(-1 - tag)];
  }

  // An HFST symbol of several characters that is no tag, such as a flag diacritic. It is kept
  // among the tags, behind a character that no line of AT&T text can hold.
  Symbol multicharacter(const std::string& text) { return tag('\n' + text); }
  bool is_multicharacter(Symbol symbol) const { return symbol < 0 && tag_name(symbol)[0] == '\n'; }

  // A new pair is added.
  Label label(Symbol input, Symbol output) {
    return pairs_.intern(
        pack(static_cast<std::uint32_t>(input), static_cast<std::uint32_t>(output)));
  }
  Pair pair(Label label) const {
    return {static_cast<Symbol>(high_half(pairs_[label])),
            static_cast<Symbol>(low_half(pairs_[label]))};
  }
  Label label_count() const { return pairs_.size(); }

  // Appends a character, a tag in its brackets, or nothing for epsilon.
  void spell(Symbol symbol, std::string& text) const {
    if (symbol > 0) append_utf8(text, static_cast<char32_t>(symbol));
    if (symbol >= 0) return;
    if (is_multicharacter(symbol)) {
      text.append(tag_name(symbol), 1);
    } else {
      text.append(1, '<').append(tag_name(symbol)).append(1, '>');
    }
  }
  std::string spelling(Symbol symbol) const {
    std::string text;
    spell(symbol, text);
    return text;
  }

 private:
  std::vector<std::string> tags_;
  std::unordered_map<std::string, Symbol> tag_symbols_;
  KeyInterner pairs_;
};

}  // namespace fst
