#include "twol/tokens.h"

#include <algorithm>

namespace fst::hfst::twol {
namespace {

constexpr std::string_view kReserved = "*+/\\=\"$?|&^-{}[]():;_!%~ \t\r\n";
constexpr std::string_view kKeywords[] = {"Alphabet", "Diacritics", "Sets",   "Definitions",
                                          "Rules",    "where",      "except", "matched",
                                          "mixed",    "freely",     "in",     "and"};
constexpr std::string_view kVariablesKeyword = "Rule-variables";
// Each stands before those that it starts with.
constexpr std::string_view kLongOperators[] = {"<==>", "/<==", "<=>", "/<=", "<==", "==>",
                                               "<=",   "=>",   "<[",  "]>",  "$."};

bool is_reserved(char c) { return kReserved.find(c) != std::string_view::npos; }

bool starts_with(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}

}  // namespace

void Tokenizer::skip_blanks() {
  while (!rest_.empty()) {
    const char c = rest_.front();
    if (c == '!') {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else if (c == ' ' || c == '\t' || c == '\r' || c == '\n') {
      line_ += c == '\n';
      rest_.remove_prefix(1);
    } else {
      return;
    }
  }
}

std::size_t Tokenizer::word_length() const {
  std::size_t length = 0;
  while (length < rest_.size()) {
    if (rest_[length] == '%') {
      if (length + 1 == rest_.size() || rest_[length + 1] == '\n')
        throw Fault{"escaped-line-end", line_, "", ""};
      length += 2;
    } else if (is_reserved(rest_[length])) {
      break;
    } else {
      ++length;
    }
  }
  return length;
}

Token Tokenizer::take(Token::Kind kind, std::size_t length) {
  Token token{kind, rest_.substr(0, length), line_, false};
  rest_.remove_prefix(length);
  if (rest_.empty()) return token;
  const char after = rest_.front();
  if (kind == Token::Kind::kWord) token.is_joined = after == ':' && token.text != ".#.";
  if (token.is(":")) token.is_joined = after == '%' || after == '?' || !is_reserved(after);
  return token;
}

Token Tokenizer::next() {
  using Kind = Token::Kind;
  skip_blanks();
  if (rest_.empty()) return {Kind::kEnd, "", line_, false};
  if (rest_.front() == '"') {
    const std::size_t end = rest_.find_first_of("\"\n", 1);
    if (end == std::string_view::npos || rest_[end] == '\n')
      throw Fault{"unclosed-name", line_, "", ""};
    if (end == 1) throw Fault{"unnamed-rule", line_, "", ""};
    return take(Kind::kRuleName, end + 1);
  }
  for (const std::string_view spelling : kLongOperators) {
    if (starts_with(rest_, spelling)) return take(Kind::kOperator, spelling.size());
  }
  if (rest_.front() == '?') {
    if (rest_.size() > 1 && !is_reserved(rest_[1])) throw Fault{"joined-any", line_, "", ""};
    return take(Kind::kWord, 1);
  }
  const std::size_t after = kVariablesKeyword.size();
  if (starts_with(rest_, kVariablesKeyword) && rest_.size() > after && is_reserved(rest_[after]))
    return take(Kind::kKeyword, after);
  const std::size_t length = word_length();
  if (length == 0) return take(Kind::kOperator, 1);
  const bool is_keyword =
      std::count(std::begin(kKeywords), std::end(kKeywords), rest_.substr(0, length));
  return take(is_keyword ? Kind::kKeyword : Kind::kWord, length);
}

std::string unescape(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '%') ++at;
    if (at < text.size()) plain.push_back(text[at]);
  }
  return plain;
}

}  // namespace fst::hfst::twol
