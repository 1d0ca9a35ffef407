#include "dix/tokens.h"

#include <algorithm>
#include <charconv>
#include <cstring>

namespace fst::dix {
namespace {

bool starts_with(std::string_view text, std::string_view prefix) {
  return text.substr(0, prefix.size()) == prefix;
}

std::string_view take(std::string_view& text, std::size_t count) {
  const std::string_view taken = text.substr(0, count);
  text.remove_prefix(taken.size());
  return taken;
}

// Names and values are a few bytes long, so a plain loop beats memchr.
template <class Stop>
std::string_view take_until(std::string_view& text, Stop stop) {
  std::size_t count = 0;
  while (count < text.size() && !stop(text[count])) ++count;
  return take(text, count);
}

}  // namespace

Token Tokens::next() {
  start_ = rest_.data();
  if (rest_.size() < 2) return Token::kEnd;
  if (rest_[0] != '<') {
    text = take_until(rest_, [](char c) { return c == '<'; });
    return Token::kText;
  }
  switch (rest_[1]) {
    case '/':
      take_until(rest_, [](char c) { return c == '>'; });
      take(rest_, 1);
      return Token::kClose;
    case '?':
      return delimited(Token::kInstruction, 2, "?>");
    case '!':
      if (starts_with(rest_, "<!--")) return delimited(Token::kComment, 4, "-->");
      if (starts_with(rest_, "<![CDATA[")) return delimited(Token::kCData, 9, "]]>");
      return doctype();
    default:
      return open_tag();
  }
}

Line Tokens::line() {
  while (const void* found =
             std::memchr(counted_, '\n', static_cast<std::size_t>(start_ - counted_))) {
    counted_ = static_cast<const char*>(found) + 1;
    ++line_;
  }
  counted_ = start_;
  return line_;
}

Token Tokens::delimited(Token token, std::size_t opener, std::string_view closer) {
  take(rest_, opener);
  text = take(rest_, rest_.find(closer));
  take(rest_, closer.size());
  return token;
}

Token Tokens::open_tag() {
  take(rest_, 1);
  text = take_until(rest_, ends_name);
  attributes.clear();
  while (true) {
    take_until(rest_, [](char c) { return !is_xml_space(c); });
    if (rest_.empty() || rest_[0] == '>' || rest_[0] == '/') break;
    const std::string_view name = take_until(rest_, ends_name);
    take_until(rest_, [](char c) { return c == '"' || c == '\''; });
    const std::string_view quote = take(rest_, 1);
    attributes.push_back({name, take_until(rest_, [quote](char c) { return c == quote[0]; })});
    take(rest_, 1);
  }
  self_closing = !rest_.empty() && rest_[0] == '/';
  take_until(rest_, [](char c) { return c == '>'; });
  take(rest_, 1);
  return Token::kOpen;
}

Token Tokens::doctype() {
  take_until(rest_, is_xml_space);
  const std::string_view whole = rest_;
  for (bool in_subset = false; !rest_.empty() && (in_subset || rest_[0] != '>');) {
    if (starts_with(rest_, "<!--")) {
      delimited(Token::kComment, 4, "-->");
    } else if (starts_with(rest_, "<?")) {
      delimited(Token::kInstruction, 2, "?>");
    } else if (rest_[0] == '"' || rest_[0] == '\'') {
      delimited(Token::kText, 1, rest_.substr(0, 1));
    } else {
      in_subset = rest_[0] == '[' || (in_subset && rest_[0] != ']');
      take(rest_, 1);
    }
  }
  text = whole.substr(0, whole.size() - rest_.size());
  take(rest_, 1);
  return Token::kDoctype;
}

char32_t take_character(std::string_view& raw) {
  if (raw[0] != '&') return take_utf8(raw);
  std::string_view name = take(raw, raw.find(';')).substr(1);
  take(raw, 1);
  if (starts_with(name, "#")) {
    const bool hexadecimal = starts_with(name, "#x");
    name.remove_prefix(hexadecimal ? 2 : 1);
    std::uint32_t code = 0;
    std::from_chars(name.data(), name.data() + name.size(), code, hexadecimal ? 16 : 10);
    return is_character(code) ? code : kReplacement;
  }
  static constexpr std::pair<std::string_view, char32_t> kPredefined[] = {
      {"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}};
  for (const auto& [known, character] : kPredefined) {
    if (name == known) return character;
  }
  return 0;
}

std::string_view attribute_value(std::string_view raw, std::string& scratch) {
  if (std::none_of(raw.begin(), raw.end(),
                   [](char c) { return c == '&' || c == '\n' || c == '\t'; }))
    return raw;
  scratch.clear();
  while (!raw.empty()) {
    const bool blank = is_xml_space(raw[0]);
    const char32_t c = take_character(raw);
    append_utf8(scratch, blank ? ' ' : c ? c : kReplacement);
  }
  return scratch;
}

}  // namespace fst::dix
