// Between code points and UTF-8.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace fst {

constexpr char32_t kLastCodePoint = 0x10FFFF;
constexpr char32_t kReplacement = 0xFFFD;

inline bool is_character(char32_t c) { return c <= kLastCodePoint && (c < 0xD800 || c > 0xDFFF); }

// What is no character becomes U+FFFD, so the text is always valid.
inline void append_utf8(std::string& text, char32_t c) {
  if (!is_character(c)) c = kReplacement;
  if (c < 0x80) return text.push_back(static_cast<char>(c));
  const int rest = c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>((0xFF80 >> rest) | (c >> 6 * rest)));
  for (int i = rest - 1; i >= 0; --i) text.push_back(static_cast<char>(0x80 | (c >> 6 * i & 63)));
}

// Removes the first character from `text`, which is not empty. A malformed one is U+FFFD.
inline char32_t take_utf8(std::string_view& text) {
  const auto lead = static_cast<std::uint8_t>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  if (lead < 0xC2 || lead > 0xF4) return kReplacement;
  int rest = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
  char32_t c = lead & (63 >> rest);
  for (; rest > 0; --rest) {
    if (text.empty() || (text.front() & 0xC0) != 0x80) return kReplacement;
    c = c << 6 | (text.front() & 63);
    text.remove_prefix(1);
  }
  return is_character(c) ? c : kReplacement;
}

inline std::string encode_utf8(std::u32string_view characters) {
  std::string text;
  for (const char32_t c : characters) append_utf8(text, c);
  return text;
}

inline std::u32string decode_utf8(std::string_view text) {
  std::u32string decoded;
  while (!text.empty()) decoded.push_back(take_utf8(text));
  return decoded;
}

}  // namespace fst
