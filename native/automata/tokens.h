// One numbering for the letters and tags of transducers whose alphabets differ.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "automata/stream.h"

namespace fst {

// 0 is epsilon; then come code points, tags, and the three special symbols of lsx dictionaries.
using Token = std::uint32_t;
constexpr Token kFirstTag = kLastCodePoint + 1;
constexpr Token kBoundary = kNone - 3, kAnyLetter = kNone - 2, kAnyTag = kNone - 1;

inline bool is_tag(Token token) {
  return token == kAnyTag || (token >= kFirstTag && token < kBoundary);
}

inline bool is_letter(Token token) { return token != 0 && token < kFirstTag; }

// For each label, the tokens that the next program reads when it is printed.
using Outputs = std::vector<std::vector<Token>>;

template <class Wanted>
std::vector<std::uint8_t> labels_printing(const Outputs& outputs, Wanted wanted) {
  std::vector<std::uint8_t> labels;
  for (const auto& tokens : outputs)
    labels.push_back(std::any_of(tokens.begin(), tokens.end(), wanted));
  return labels;
}

// Numbers tags as it meets them.
class Tokens {
 public:
  // `text` includes its brackets.
  Token tag(std::string_view text) {
    if (text == "<ANY_CHAR>") return kAnyLetter;
    if (text == "<ANY_TAG>") return kAnyTag;
    if (text == "<$>" || text == "<$_>" || text == "<$->") return kBoundary;
    return tags_.try_emplace(std::string(text), kFirstTag + static_cast<Token>(tags_.size()))
        .first->second;
  }

  // The tokens of text in stream form.
  std::vector<Token> read(std::string_view text) {
    std::vector<Token> tokens;
    while (!text.empty()) {
      const std::size_t end = text[0] == '<' ? text.find('>') : std::string_view::npos;
      if (end != std::string_view::npos) {
        tokens.push_back(tag(text.substr(0, end + 1)));
        text.remove_prefix(end + 1);
        continue;
      }
      if (text[0] == '\\' && text.size() > 1) text.remove_prefix(1);
      if (const Token letter = take_utf8(text)) tokens.push_back(letter);
    }
    return tokens;
  }

  // For each label, the token that it takes in.
  std::vector<Token> inputs(const Alphabet& alphabet) {
    std::vector<Token> tokens;
    for (Label label = 0; label < alphabet.label_count(); ++label) {
      const Symbol symbol = alphabet.pair(label).input;
      tokens.push_back(symbol < 0 ? tag(alphabet.spelling(symbol)) : static_cast<Token>(symbol));
    }
    return tokens;
  }

  Outputs outputs(const Alphabet& alphabet) {
    Outputs tokens;
    for (Label label = 0; label < alphabet.label_count(); ++label) {
      tokens.push_back(read(stream_form(alphabet, alphabet.pair(label).output)));
    }
    return tokens;
  }

 private:
  std::unordered_map<std::string, Token> tags_;
};

}  // namespace fst
