#include "lexc/symbols.h"

namespace fst::hfst::lexc {
namespace {

// How HFST spells the digit while 0 still means epsilon. Users may write it too.
constexpr std::string_view kZero = "@ZERO@";
constexpr std::size_t kLongestLookalike = 60;

// As in HFST, a % between two @ signs is no escape.
void unescape(std::string_view written, std::string& plain) {
  plain.clear();
  bool between_ats = false;
  for (std::size_t at = 0; at < written.size(); ++at) {
    if (written[at] != '%' || between_ats || at + 1 == written.size()) {
      between_ats ^= written[at] == '@';
      plain += written[at];
    } else if (written[++at] == '0') {
      plain += kZero;
    } else {
      plain += written[at];
    }
  }
}

std::string with_first(std::string text, std::string_view from, std::string_view to) {
  const std::size_t at = text.find(from);
  return at == text.npos ? text : text.replace(at, from.size(), to);
}

// The tag, archiphoneme or flag diacritic that `text` seems to start with, or nothing.
std::string_view lookalike(std::string_view text) {
  const char closer = text[0] == '<' ? '>' : text[0] == '{' ? '}' : '@';
  const std::size_t end =
      text.substr(0, kLongestLookalike).find_first_of(closer == '@' ? "@ " : "<>{} ", 1);
  if (end == text.npos || end == 1 || text[end] != closer) return {};
  text = text.substr(0, end + 1);
  return closer != '@' || is_flag(text) ? text : std::string_view();
}

}  // namespace

bool is_reserved(std::string_view name) {
  // HFST's own markers, those that join its lexicons, and those of pmatch, which ? never matches.
  for (const std::string_view start : {"@_", "$_LEXC_JOINER.", "$P.LEXNAME.", "$R.LEXNAME.", "@I.",
                                       "@L.", "@X.", "@PMATCH", "@BOUNDARY@", "@UNICODE_"}) {
    if (name.substr(0, start.size()) == start) return name != "@_EPSILON_SYMBOL_@";
  }
  return false;
}

SymbolSplitter::SymbolSplitter(Symbols& symbols) : symbols_(symbols) {
  for (const char* epsilon : {"0", "@0@", "@_EPSILON_SYMBOL_@", "@@ANOTHER_EPSILON@@"})
    insert(epsilon, kEpsilon);
  insert(kZero, symbols_.add("0"));
}

// The first meaning of a spelling stands.
void SymbolSplitter::insert(std::string_view spelling, Sym symbol) {
  std::uint32_t node = 0;
  for (const std::uint8_t byte : spelling) {
    for (const unsigned nibble : {byte >> 4, byte & 15}) {
      if (nodes_[node].branches == 0) {
        nodes_[node].branches = static_cast<std::uint32_t>(children_.size() / 16);
        children_.resize(children_.size() + 16);
        check_size(0, children_.size());
      }
      if (child(node, nibble) == 0) {
        children_[16 * std::size_t{nodes_[node].branches} + nibble] =
            static_cast<std::uint32_t>(nodes_.size());
        nodes_.emplace_back();
      }
      node = child(node, nibble);
    }
  }
  if (nodes_[node].symbol == kNone) nodes_[node].symbol = symbol;
}

std::string SymbolSplitter::declare(std::string_view written) {
  unescape(written, plain_);
  const std::string name = with_first(plain_, kZero, "0");
  // A zero in it may be escaped or not, wherever it is used.
  for (const std::string& spelling : {plain_, name, with_first(plain_, "0", kZero)})
    insert(spelling, symbols_.add(with_first(spelling, kZero, "0")));
  return name;
}

void SymbolSplitter::split(std::string_view written, std::vector<Sym>& text,
                           std::vector<std::string>& undeclared) {
  std::string_view rest = written;
  if (written.find('%') != written.npos) {
    unescape(written, plain_);
    rest = plain_;
  }
  while (!rest.empty()) {
    Sym symbol = kNone;
    std::size_t length = 0;
    std::uint32_t node = 0;
    for (std::size_t at = 0; at < rest.size() && (at == 0 || nodes_[node].branches != 0); ++at) {
      const auto byte = static_cast<std::uint8_t>(rest[at]);
      if ((node = child(node, byte >> 4)) == 0 || (node = child(node, byte & 15)) == 0) break;
      if (nodes_[node].symbol != kNone) symbol = nodes_[node].symbol, length = at + 1;
    }
    if (symbol == kNone) {
      std::string_view after = rest;
      take_utf8(after);
      length = rest.size() - after.size();
      insert(rest.substr(0, length), symbol = symbols_.add(rest.substr(0, length)));
    }
    if (length == 1 && (rest[0] == '<' || rest[0] == '{' || rest[0] == '@')) {
      if (const std::string_view meant = lookalike(rest); !meant.empty())
        undeclared.push_back(with_first(std::string(meant), kZero, "0"));
    }
    text.push_back(symbol);
    rest.remove_prefix(length);
  }
}

}  // namespace fst::hfst::lexc
