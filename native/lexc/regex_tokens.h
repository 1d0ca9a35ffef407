// Splitting a regular expression as HFST does.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fst::hfst::lexc {

struct RegexToken {
  enum Kind { kOperator, kSymbol, kString, kWeight, kRepeat, kEnd } kind;
  std::string text;  // For a symbol or a {string}, without its escapes.
  float weight = 0;
  // Of a repeat. `most` is -1 if there is no bound.
  long least = 0, most = 0;
};

// The last token is kEnd. Throws as `compile_expression` does.
std::vector<RegexToken> regex_tokens(std::string_view text);

}  // namespace fst::hfst::lexc
