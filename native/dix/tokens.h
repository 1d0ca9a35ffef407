// Cuts XML that is known to be well-formed into tags and text, without copying it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dix/model.h"

namespace fst::dix {

enum class Token { kOpen, kClose, kText, kComment, kCData, kInstruction, kDoctype, kEnd };

struct Attribute {
  std::string_view name;
  std::string_view raw;
};

// The current token. `<b/>` is one kOpen that is `self_closing`, with no kClose after it.
class Tokens {
 public:
  explicit Tokens(std::string_view xml) : rest_(xml), counted_(xml.data()), start_(xml.data()) {}

  Token next();
  Line line();
  // The whole of the token, with its delimiters.
  const char* start() const { return start_; }
  const char* end() const { return rest_.data(); }

  std::string_view text;  // A tag's name, or else what lies between the token's delimiters.
  std::vector<Attribute> attributes;
  bool self_closing = false;

 private:
  Token delimited(Token token, std::size_t opener, std::string_view closer);
  Token open_tag();
  Token doctype();

  std::string_view rest_;
  const char* counted_;
  const char* start_;
  Line line_ = 1;
};

inline bool is_xml_space(char32_t c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }
inline bool ends_name(char c) { return is_xml_space(c) || c == '>' || c == '/' || c == '='; }

// Removes a character, or a reference to one, from `raw`. An entity of the file's own gives 0.
char32_t take_character(std::string_view& raw);

// The value as XML defines it. It lies in `raw` or, if that needs changes, in `scratch`.
std::string_view attribute_value(std::string_view raw, std::string& scratch);

}  // namespace fst::dix
