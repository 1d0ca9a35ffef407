#include "twol/syntax.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

namespace fst::hfst::twol {
namespace {

bool is_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

class Parser {
 public:
  Parser(std::string_view text, const Limits& limits, Syntax& syntax)
      : tokens_(text), limits_(limits), syntax_(syntax), size_("symbols", limits.expansion) {}

  void file() {
    try {
      advance();
      sections();
    } catch (const PastLimit& past) {
      throw Fault{"limit", token_.line, past.what, std::to_string(past.limit)};
    }
  }

 private:
  using Kind = Token::Kind;

  void advance() {
    size_.spend(1);
    before_previous_ = previous_;
    previous_ = token_;
    token_ = tokens_.next();
    if (token_.kind == Kind::kEnd) token_.line = previous_.line;
  }

  bool accept(std::string_view spelling) {
    if (!token_.is(spelling)) return false;
    advance();
    return true;
  }

  [[noreturn]] void fail(const char* code) const { fail(code, token_.line); }
  [[noreturn]] void fail(const char* code, Line line) const {
    throw Fault{code, line, std::string(token_.text), std::string(previous_.text)};
  }

  void semicolons() {
    if (token_.is(";")) {
      while (accept(";")) continue;
      return;
    }
    // What stands before an = is the name of the next set or definition.
    if (token_.is("=") && before_previous_.line < previous_.line)
      fail("missing-semicolon", before_previous_.line);
    if (token_.is("in") || token_.is("and")) fail("unexpected");
    if (token_.kind != Kind::kOperator && token_.kind != Kind::kWord)
      fail("missing-semicolon", previous_.line);
    fail("unexpected");
  }

  void sections() {
    if (!accept("Alphabet")) fail("no-alphabet");
    while (token_.kind == Kind::kWord) syntax_.alphabet.push_back(full_pair());
    semicolons();
    if (accept("Diacritics")) {
      while (token_.kind == Kind::kWord) syntax_.diacritics.push_back(lone_term());
      semicolons();
    }
    if (accept("Rule-variables")) {
      while (token_.kind == Kind::kWord) lone_term();
      semicolons();
    }
    if (accept("Sets")) {
      while (token_.kind == Kind::kWord) set();
    }
    allows_any_ = true;
    if (accept("Definitions")) {
      while (token_.kind == Kind::kWord) definition();
    }
    if (!accept("Rules")) fail("section");
    if (token_.kind == Kind::kEnd) fail("no-rules");
    while (token_.kind != Kind::kEnd) rule();
  }

  Term term() {
    if (token_.kind != Kind::kWord || (token_.text == "?" && !allows_any_)) fail("unexpected");
    const std::string_view text = token_.text;
    const Term::Kind kind = sets_.count(text)          ? Term::Kind::kSet
                            : definitions_.count(text) ? Term::Kind::kDefinition
                            : text == "?"              ? Term::Kind::kAny
                            : text == "0"              ? Term::Kind::kZero
                            : text == "#"              ? Term::Kind::kHash
                            : text == ".#."            ? Term::Kind::kEdge
                                                       : Term::Kind::kSymbol;
    const Line line = token_.line;
    advance();
    return {kind, unescape(text), line};
  }

  Term lone_term() {
    if (token_.is_joined) fail("misplaced-pair");
    return term();
  }

  // a, a:b, a:, :b or a lone colon.
  WrittenPair pair() {
    const Term any{Term::Kind::kAny, "?", token_.line};
    WrittenPair written{any, any, false};
    if (!token_.is(":")) {
      written.is_bare = !token_.is_joined;
      written.input = term();
      if (written.is_bare) return {written.input, written.input, true};
    }
    const bool has_output = token_.is_joined;
    advance();
    if (has_output) written.output = lone_term();
    return written;
  }

  WrittenPair full_pair() {
    if (token_.kind != Kind::kWord) fail("unexpected");
    WrittenPair written = pair();
    if (previous_.is(":")) throw Fault{"half-pair", previous_.line, written.input.text, ""};
    return written;
  }

  // The name before an =, as it is typed.
  std::string_view new_name() {
    const Token name = token_;
    if (lone_term().kind < Term::Kind::kSet &&
        (is_number(name.text) || name.text == "#" || name.text == ".#." || name.text == "?"))
      throw Fault{"unexpected", name.line, std::string(name.text), ""};
    if (!accept("=")) fail("missing-equals", name.line);
    return name.text;
  }

  // Appends the next word or, if it names a set, the set's members.
  void members(std::vector<Term>& into) {
    const auto named = sets_.find(token_.text);
    Term member = lone_term();
    if (named == sets_.end()) return into.push_back(std::move(member));
    size_.spend(named->second.size());
    into.insert(into.end(), named->second.begin(), named->second.end());
  }

  void set() {
    const Line line = token_.line;
    const std::string_view name = new_name();
    sets_[name];
    Set set{{Term::Kind::kSet, unescape(name), line}, {}};
    while (token_.kind == Kind::kWord) members(set.members);
    semicolons();
    sets_[name] = set.members;
    syntax_.sets.push_back(std::move(set));
  }

  void definition() {
    const Line line = token_.line;
    const std::string_view name = new_name();
    definitions_.insert(name);
    Definition definition{{Term::Kind::kDefinition, unescape(name), line}, {}};
    expression(definition.expression);
    semicolons();
    syntax_.definitions.push_back(std::move(definition));
  }

  void rule() {
    if (token_.kind != Kind::kRuleName) fail("unnamed-rule");
    WrittenRule rule;
    rule.name = unescape(token_.text.substr(1, token_.text.size() - 2));
    rule.line = token_.line;
    advance();
    if (token_.is("<[")) {
      bracketed("]>", rule.centre);
    } else {
      centre_pairs(rule.centre_pairs);
    }
    rule.arrow = arrow(!rule.centre.empty());
    contexts(rule.contexts);
    if (accept("except")) {
      contexts(rule.contexts);
      rule.contexts.push_back({Op::kSubtract});
    }
    if (token_.is("where") && !rule.centre.empty()) fail("where-in-expression-rule");
    if (accept("where")) {
      do rule.blocks.push_back(variable_block());
      while (accept("and"));
      semicolons();
    }
    if (token_.is("except") || token_.is("where")) fail("clause-order");
    syntax_.rules.push_back(std::move(rule));
  }

  void centre_pairs(std::vector<WrittenPair>& pairs) {
    if (token_.is("[") || token_.is("{")) {
      const char* closer = token_.is("[") ? "]" : "}";
      advance();
      do pairs.push_back(full_pair());
      while (accept("|"));
      if (!accept(closer)) fail("centre");
    } else if (token_.kind == Kind::kWord || token_.is(":")) {
      pairs.push_back(pair());
    } else {
      fail("centre");
    }
    while (accept("|")) pairs.push_back(full_pair());
  }

  Arrow arrow(bool is_long) {
    if (accept(is_long ? "<==>" : "<=>")) return {true, true, false};
    if (accept(is_long ? "==>" : "=>")) return {true, false, false};
    if (accept(is_long ? "<==" : "<=")) return {false, true, false};
    if (accept(is_long ? "/<==" : "/<=")) return {false, false, true};
    fail(is_long ? "long-arrow" : "arrow", previous_.line);
  }

  bool at_arrow() const {
    return token_.kind == Kind::kOperator && token_.text.size() > 1 &&
           token_.text.find('=') != std::string_view::npos;
  }

  void contexts(Expression& steps) {
    bool is_first = true;
    while (token_.kind == Kind::kWord || token_.kind == Kind::kOperator) {
      const Line start = token_.line;
      expression(steps);
      if (at_arrow()) fail("unnamed-rule", start);
      if (token_.is("in")) fail("missing-where");
      if (token_.is(";") || token_.kind != Kind::kOperator) fail("no-place", start);
      const Line place = token_.line;
      if (!accept("_")) fail("unexpected");
      expression(steps);
      if (token_.is("_")) fail(token_.line > place ? "missing-semicolon" : "two-places", place);
      semicolons();
      steps.push_back({Op::kContext});
      if (!std::exchange(is_first, false)) steps.push_back({Op::kUnion});
    }
    if (is_first) steps.push_back({Op::kNothing});
  }

  VariableBlock variable_block() {
    VariableBlock block;
    while (token_.kind == Kind::kWord) {
      Variable variable{lone_term(), {}};
      if (!accept("in")) fail("missing-in", previous_.line);
      if (const Line line = token_.line; accept("(")) {
        while (token_.kind == Kind::kWord) values(variable.values);
        if (token_.kind == Kind::kOperator && !token_.is(")") && !token_.is(";"))
          fail("unexpected");
        if (!accept(")")) throw Fault{"unclosed-bracket", line, "(", ")"};
      } else {
        values(variable.values);
      }
      block.variables.push_back(std::move(variable));
    }
    if (accept("matched")) {
      block.matching = VariableBlock::Matching::kMatched;
    } else if (accept("mixed")) {
      block.matching = VariableBlock::Matching::kMixed;
    } else {
      accept("freely");
    }
    return block;
  }

  // hfst-twolc takes a set as one value if its name has an escape.
  void values(std::vector<Term>& into) {
    if (token_.text.find('%') == std::string_view::npos) return members(into);
    into.push_back(lone_term());
  }

  // |, & and - bind alike, from the left.
  void expression(Expression& steps) {
    sequence(steps);
    while (token_.is("|") || token_.is("&") || token_.is("-")) {
      const Op op = token_.is("|") ? Op::kUnion : token_.is("&") ? Op::kIntersect : Op::kSubtract;
      advance();
      sequence(steps);
      steps.push_back({op});
    }
  }

  std::optional<Op> prefix() const {
    if (token_.is("~")) return Op::kComplement;
    if (token_.is("\\")) return Op::kOtherPair;
    if (token_.is("$")) return Op::kContains;
    if (token_.is("$.")) return Op::kContainsOnce;
    return std::nullopt;
  }

  bool at_item() const {
    return token_.kind == Kind::kWord || token_.is(":") || token_.is("[") || token_.is("{") ||
           token_.is("(") || prefix();
  }

  void sequence(Expression& steps) {
    if (!at_item()) return steps.push_back({Op::kEmptyString});
    ignoring(steps);
    while (at_item()) {
      ignoring(steps);
      steps.push_back({Op::kConcatenate});
    }
  }

  void ignoring(Expression& steps) {
    repeated(steps);
    while (accept("/")) {
      repeated(steps);
      steps.push_back({Op::kIgnore});
    }
  }

  // ~a* is [~a]*, but ~a^2 is ~[a^2].
  void repeated(Expression& steps) {
    prefixed(steps);
    while (true) {
      if (accept("*")) {
        steps.push_back({Op::kRepeat, {}, 0, kUnbounded});
      } else if (accept("+")) {
        steps.push_back({Op::kRepeat, {}, 1, kUnbounded});
      } else if (!power(steps)) {
        return;
      }
    }
  }

  void prefixed(Expression& steps) {
    if (++depth_ > limits_.nesting) throw PastLimit{"levels of nesting", limits_.nesting};
    if (const std::optional<Op> op = prefix()) {
      advance();
      prefixed(steps);
      steps.push_back({*op});
    } else {
      atom(steps);
      while (power(steps)) continue;
    }
    --depth_;
  }

  // ^2 or ^2,5
  bool power(Expression& steps) {
    if (!accept("^")) return false;
    const std::string_view text = token_.text;
    const bool is_range = text.size() > 1 && text[1] == ',';
    const std::string_view first = is_range ? text.substr(0, 1) : text;
    const std::string_view last = is_range ? text.substr(2) : text;
    if (!is_number(first) || !is_number(last) || text == "0" || token_.is_joined) fail("power");
    const std::uint32_t fewest = count(first), most = count(last);
    if (fewest > most) fail("power");
    steps.push_back({Op::kRepeat, {}, fewest, most});
    advance();
    return true;
  }

  std::uint32_t count(std::string_view digits) const {
    std::uint32_t value = 0;
    for (const char digit : digits) {
      value = value * 10 + static_cast<std::uint32_t>(digit - '0');
      if (value > limits_.repeats) throw PastLimit{"repeats", limits_.repeats};
    }
    return value;
  }

  void atom(Expression& steps) {
    if (token_.is("[")) {
      bracketed("]", steps);
    } else if (token_.is("{")) {
      bracketed("}", steps);
    } else if (token_.is("(")) {
      bracketed(")", steps);
      steps.push_back({Op::kRepeat, {}, 0, 1});
    } else if (token_.kind == Kind::kWord || token_.is(":")) {
      steps.push_back({Op::kPair, pair()});
    } else {
      fail("no-operand", previous_.line);
    }
  }

  void bracketed(const char* closer, Expression& steps) {
    const Token opener = token_;
    advance();
    expression(steps);
    if (accept(closer)) return;
    if (token_.is("*") || token_.is("+") || token_.is("^") || token_.is("/")) fail("unexpected");
    throw Fault{"unclosed-bracket", opener.line, std::string(opener.text), closer};
  }

  Tokenizer tokens_;
  const Limits& limits_;
  Syntax& syntax_;
  Allowance size_;
  Token token_, previous_, before_previous_;
  // Names are told apart as they are typed: %V is the letter, even if a set is called V.
  std::map<std::string_view, std::vector<Term>> sets_;
  std::set<std::string_view> definitions_;
  bool allows_any_ = false;
  std::size_t depth_ = 0;
};

}  // namespace

void parse(std::string_view text, const Limits& limits, Syntax& syntax) {
  Parser(text, limits, syntax).file();
}

}  // namespace fst::hfst::twol
