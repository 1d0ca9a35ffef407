#include "lexc/regex_tokens.h"

#include <cmath>
#include <cstdlib>

#include "hfst/file.h"

namespace fst::hfst::lexc {
namespace {

constexpr long kMaxRepeats = 10'000;

// Each list has the longer of two that begin alike first.
constexpr std::string_view kOnlyInHfst[] = {
    "$.", "$?", "./.", "<",    ">",   ".O.", ".m>.", ".-u.", ".-l.", "->", "(->)",
    "=>", "||", "//",  "\\\\", "\\/", "_",   "...",  "@",    ".#.",  "[.", ".]"};
constexpr std::string_view kOperators[] = {
    ".o.", ".x.", ".P.", ".p.", ".r", ".i", ".u", ".l", "[]", "\"\"", "~", "\\", "&",
    "-",   "$",   "+",   "*",   "/",  "|",  "[",  "]",  "(",  ")",    ":", "?"};

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

bool take(std::string_view& text, std::string_view start) {
  if (!starts_with(text, start)) return false;
  text.remove_prefix(start.size());
  return true;
}

bool is_digit(std::string_view text) { return !text.empty() && text[0] >= '0' && text[0] <= '9'; }

std::size_t name_length(std::string_view text) {
  constexpr std::string_view reserved = "-|<>!,.^:\";@~\\&?$+*/_(){}[]\x7f";
  std::size_t at = 0;
  for (; at < text.size(); ++at) {
    if (static_cast<std::uint8_t>(text[at]) <= ' ' || reserved.find(text[at]) != reserved.npos)
      break;
    if (text[at] == '%' && (at + 1 == text.size() || text[++at] == '\n'))
      throw Error("a % has nothing after it");
  }
  return at;
}

long take_count(std::string_view& text) {
  if (!is_digit(text)) throw Error("a ^ needs a number after it");
  long count = 0;
  for (; is_digit(text); text.remove_prefix(1)) {
    if ((count = 10 * count + (text[0] - '0')) > kMaxRepeats)
      throw TooLarge("repeats", kMaxRepeats);
  }
  return count;
}

// After the ^.
RegexToken take_repeat(std::string_view& text) {
  const bool braced = take(text, "{"), more = take(text, ">"), fewer = take(text, "<");
  while (take(text, " ") || take(text, "\t")) continue;
  const long count = take_count(text);
  if (more) return {RegexToken::kRepeat, "^", 0, count + 1, -1};
  if (fewer && count == 0) throw Error("nothing can be repeated fewer than 0 times");
  if (fewer) return {RegexToken::kRepeat, "^", 0, 0, count - 1};
  const long most = take(text, ",") ? take_count(text) : count;
  if (braced && !take(text, "}")) throw Error("a { is not closed");
  if (most < count) throw NotCovered("a range of repeats that runs backwards");
  return {RegexToken::kRepeat, "^", 0, count, most};
}

// After the ::.
RegexToken take_weight(std::string_view& text) {
  const std::string_view start = text;
  take(text, "-") || take(text, "+");
  if (!is_digit(text)) throw Error("a :: needs a weight after it");
  while (is_digit(text)) text.remove_prefix(1);
  if (starts_with(text, ".") && is_digit(text.substr(1))) {
    do text.remove_prefix(1);
    while (is_digit(text));
  }
  const double weight =
      std::strtod(std::string(start.substr(0, start.size() - text.size())).c_str(), nullptr);
  if (std::abs(weight) > 1e15) throw Error("a weight is too large");
  return {RegexToken::kWeight, "::", static_cast<float>(weight)};
}

std::string_view take_until(std::string_view& text, char closer) {
  const std::size_t end = text.find(closer);
  if (end == 0 || end == text.npos)
    throw Error(closer == '}' ? "a { is not closed, or is empty" : "a \" is not closed");
  const std::string_view inside = text.substr(0, end);
  text.remove_prefix(end + 1);
  return inside;
}

std::string unescaped(std::string_view text, char escape) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == escape) ++at;
    if (at < text.size()) plain += text[at];
  }
  return plain;
}

RegexToken take_token(std::string_view& text) {
  if (take(text, "{")) return {RegexToken::kString, std::string(take_until(text, '}'))};
  if (take(text, "^")) return take_repeat(text);
  if (take(text, "::")) return take_weight(text);
  if (const std::size_t length = starts_with(text, "=>") ? 0 : name_length(text)) {
    const std::string_view name = text.substr(0, length);
    text.remove_prefix(length);
    if (name == "0") return {RegexToken::kOperator, "0"};
    if (name == "`" || starts_with(text, "(")) throw NotCovered("a function in an expression");
    return {RegexToken::kSymbol, unescaped(name, '%')};
  }
  for (const std::string_view name : kOnlyInHfst) {
    if (starts_with(text, name)) throw NotCovered("the operator " + std::string(name));
  }
  for (const std::string_view name : kOperators) {
    if (take(text, name))
      return {RegexToken::kOperator, name == "[]" || name == "\"\"" ? "0" : std::string(name)};
  }
  if (!take(text, "\"")) throw Error("\"" + std::string(1, text[0]) + "\" needs a % before it");
  const std::string_view quoted = take_until(text, '"');
  if (quoted.find_first_of("\\\n") != quoted.npos) throw NotCovered("a \\ between quotes");
  return {RegexToken::kSymbol, std::string(quoted)};
}

}  // namespace

std::vector<RegexToken> regex_tokens(std::string_view text) {
  std::vector<RegexToken> tokens;
  while (!text.empty()) {
    if (take(text, " ") || take(text, "\t") || take(text, "\n")) continue;
    // A # starts a comment, unless it starts a name that fills the line.
    const std::size_t line = text[0] == '#' ? std::min(text.find('\n'), text.size()) : 0;
    if (line != 0 && name_length(text) < line) {
      text.remove_prefix(line);
    } else {
      tokens.push_back(take_token(text));
    }
  }
  tokens.push_back({RegexToken::kEnd, ""});
  return tokens;
}

}  // namespace fst::hfst::lexc
