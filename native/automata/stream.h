// How symbols are written in the text that passes between Apertium's programs.
#pragma once

#include <string>
#include <string_view>

#include "automata/alphabet.h"

namespace fst {

// A flag diacritic, such as @P.case.nom@ or @R.case@.
inline bool is_flag(std::string_view text) {
  return text.size() > 4 && text[0] == '@' && text[2] == '.' && text.back() == '@' &&
         std::string_view("PNRDCU").find(text[1]) != std::string_view::npos;
}

// The usual spelling of a compound tag, given any of its five. Empty for any other symbol.
inline std::string compound_tag(const Alphabet& alphabet, Symbol symbol) {
  if (symbol >= 0) return "";
  const std::string_view name = alphabet.tag_name(symbol);
  for (const std::string_view prefix : {"compound-", ":co:", ":compound:", "@co:", "@compound:"}) {
    if (name.substr(0, prefix.size()) != prefix) continue;
    if (name.substr(prefix.size()) == "only-L") return "<compound-only-L>";
    if (name.substr(prefix.size()) == "R") return "<compound-R>";
  }
  return "";
}

// What an analyser never prints: epsilon, the compound tags and flag diacritics.
inline bool is_hidden(const Alphabet& alphabet, Symbol symbol) {
  if (alphabet.is_multicharacter(symbol)) return is_flag(alphabet.spelling(symbol));
  return symbol == 0 || !compound_tag(alphabet, symbol).empty();
}

// The symbol as part of an analysis between ^ and $.
inline std::string stream_form(const Alphabet& alphabet, Symbol symbol) {
  if (is_hidden(alphabet, symbol)) return "";
  const std::string text = alphabet.spelling(symbol);
  if (symbol < 0 && !alphabet.is_multicharacter(symbol)) return text;
  std::string escaped;
  for (const char c : text) {
    if (std::string_view("[]{}^$/\\@<>").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

}  // namespace fst
