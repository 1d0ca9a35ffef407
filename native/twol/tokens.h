// Cuts a file of two-level rules into words and operators, where hfst-twolc cuts it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "automata/fault.h"

namespace fst::hfst::twol {

using Line = std::uint32_t;

using Fault = FaultAt<Line>;

struct Token {
  enum class Kind { kWord, kKeyword, kOperator, kRuleName, kEnd };

  Kind kind = Kind::kEnd;
  std::string_view text;  // As typed, with its escapes.
  Line line = 1;
  // Whether a word is followed at once by a colon, or a colon by a word.
  bool is_joined = false;

  bool is(std::string_view spelling) const {
    return (kind == Kind::kKeyword || kind == Kind::kOperator) && text == spelling;
  }
};

class Tokenizer {
 public:
  explicit Tokenizer(std::string_view text) : rest_(text) {}

  // Throws a Fault.
  Token next();

 private:
  void skip_blanks();
  std::size_t word_length() const;
  Token take(Token::Kind kind, std::size_t length);

  std::string_view rest_;
  Line line_ = 1;
};

// Without the % signs that protect the character after them.
std::string unescape(std::string_view text);

}  // namespace fst::hfst::twol
