#include "rules/source.h"

#include <algorithm>

#include "dix/tokens.h"

namespace fst::rules {
namespace {

constexpr std::size_t kMaxNesting = 256;  // As in libxml2.

Element opened(dix::Tokens& tokens) {
  Element element{tokens.text, tokens.line()};
  std::string scratch;
  element.attributes.reserve(tokens.attributes.size());
  for (const auto& [name, raw] : tokens.attributes) {
    if (name.substr(0, 6) == "xmlns:") throw NotCovered("XML namespaces");
    element.attributes.emplace_back(name, dix::attribute_value(raw, scratch));
  }
  return element;
}

}  // namespace

std::string_view Element::get(std::string_view attribute, std::string_view otherwise) const {
  for (const auto& [key, value] : attributes) {
    if (key == attribute) return value;
  }
  return otherwise;
}

Element read_tree(std::string_view xml, bool is_strict) {
  using dix::Token;
  dix::Tokens tokens(xml);
  std::vector<Element> open;
  for (Token token; (token = tokens.next()) != Token::kEnd;) {
    std::string_view text = tokens.text;
    const bool in_lemma = !open.empty() && open.back().name == "lemma";
    if (token == Token::kOpen) {
      if (in_lemma) throw NotCovered("an element inside a <lemma>");
      if (open.size() > kMaxNesting) throw NotCovered("elements that are nested so deeply");
      open.push_back(opened(tokens));
    } else if (token == Token::kDoctype && (is_strict || text.find('[') != text.npos)) {
      throw NotCovered("a DOCTYPE");
    } else if (token == Token::kInstruction && is_strict && text.data() != xml.data() + 2) {
      throw NotCovered("a <?...?> instruction");
    } else if (token == Token::kCData && in_lemma) {
      open.back().text += text;
    } else if (token == Token::kText && in_lemma) {
      while (!text.empty()) append_utf8(open.back().text, dix::take_character(text));
    }
    if (open.empty() || !(token == Token::kClose || (token == Token::kOpen && tokens.self_closing)))
      continue;
    if (open.size() == 1) return std::move(open[0]);
    open[open.size() - 2].children.push_back(std::move(open.back()));
    open.pop_back();
  }
  throw Error("this is not well-formed XML", "check that the file is complete");
}

std::u16string to_utf16(std::string_view utf8) {
  std::u16string units;
  while (!utf8.empty()) {
    const char32_t c = take_utf8(utf8);
    if (c > 0xFFFF) units.push_back(static_cast<char16_t>(0xD7C0 + (c >> 10)));
    units.push_back(static_cast<char16_t>(c > 0xFFFF ? 0xDC00 + (c & 0x3FF) : c));
  }
  return units;
}

bool Utf16Order::operator()(std::string_view a, std::string_view b) const {
  // U+E000 to U+FFFF, which start with these two bytes, come after the surrogate pairs.
  const auto rank = [](unsigned char c) { return c == 0xEE || c == 0xEF ? c + 0x10 : c; };
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(),
                                      [&](char x, char y) { return rank(x) < rank(y); });
}

}  // namespace fst::rules
