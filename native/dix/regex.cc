#include "dix/regex.h"

#include <algorithm>
#include <string_view>

namespace fst::dix {
namespace {

constexpr Symbol kEnd = -1;
constexpr int kMaxNesting = 100;
// A negated class holds what it does not list among the first 256 code points, and no others.
constexpr Symbol kNegatedRange = 256;

using Range = std::pair<Symbol, Symbol>;

bool is_operator(Symbol c) {
  return c > 0 && c < 128 &&
         std::string_view("()[]*?+-^\\|").find(static_cast<char>(c)) != std::string_view::npos;
}

std::string quoted(Symbol c) {
  std::string text = "\"";
  append_utf8(text, static_cast<char32_t>(c));
  return text + '"';
}

class Parser {
 public:
  Parser(Span<Symbol> text, Graph& graph, Alphabet& alphabet, std::size_t max_arcs)
      : rest_(text), graph_(graph), alphabet_(alphabet), max_arcs_(max_arcs) {}

  // As in lt-comp, a ")" that closes nothing ends the expression.
  State alternatives(State from, int depth) {
    if (depth > kMaxNesting)
      throw BadRegex{"its brackets nest more than " + std::to_string(kMaxNesting) + " deep"};
    const State first = sequence(from, depth);
    if (peek() != '|') return first;
    const State end = graph_.branch(first);
    while (accept('|')) graph_.add_arc(sequence(from, depth), 0, end);
    return end;
  }

 private:
  Symbol peek() const { return rest_.empty() ? kEnd : rest_[0]; }
  bool accept(Symbol c) {
    if (peek() != c) return false;
    ++rest_.first;
    return true;
  }
  bool at_sequence_end() const { return peek() == kEnd || peek() == '|' || peek() == ')'; }

  State sequence(State state, int depth) {
    if (at_sequence_end()) throw BadRegex{"it, or an alternative or a group in it, is empty"};
    while (!at_sequence_end()) state = term(state, depth);
    return state;
  }

  State term(State from, int depth) {
    const State again = graph_.branch(from);
    State end = atom(graph_.branch(again), depth);
    const Symbol repeat = peek();
    if (!accept('*') && !accept('+') && !accept('?')) return end;
    if (repeat != '?') graph_.add_arc(end = graph_.branch(end), 0, again);
    if (repeat != '+') graph_.add_arc(from, 0, end = graph_.branch(end));
    return end;
  }

  State atom(State from, int depth) {
    if (accept('(')) {
      const State end = alternatives(from, depth + 1);
      if (!accept(')')) throw BadRegex{"a \"(\" is never closed"};
      return end;
    }
    if (accept('[')) return one_of(from, character_class());
    const Symbol c = letter();
    return one_of(from, {{c, c}});
  }

  Symbol letter() {
    const bool escaped = accept('\\');
    const Symbol c = peek();
    if (c == kEnd) throw BadRegex{escaped ? "it ends in a backslash" : "a \"[\" is never closed"};
    if (escaped && !is_operator(c)) throw BadRegex{quoted(c) + " takes no backslash"};
    if (!escaped && is_operator(c))
      throw BadRegex{quoted(c) + " cannot stand here without a backslash"};
    accept(c);
    return c;
  }

  // Ascending ranges, which may overlap.
  std::vector<Range> character_class() {
    const bool negated = accept('^');
    std::vector<Range> listed;
    while (!accept(']')) {
      const Symbol low = letter();
      const Symbol high = accept('-') ? letter() : low;
      if (high < low)
        throw BadRegex{"the range from " + quoted(low) + " to " + quoted(high) + " runs backwards"};
      listed.emplace_back(low, high);
    }
    std::sort(listed.begin(), listed.end());
    if (!negated && listed.empty()) throw BadRegex{"\"[]\" holds no character"};
    if (!negated) return listed;
    std::vector<Range> others;
    for (Symbol c = 0; c < kNegatedRange; ++c) {
      const auto holds = [c](Range range) { return range.first <= c && c <= range.second; };
      if (std::none_of(listed.begin(), listed.end(), holds)) others.emplace_back(c, c);
    }
    return others;
  }

  State one_of(State from, const std::vector<Range>& ranges) {
    const State source = graph_.branch(from);
    const State end = graph_.add_state();
    graph_.mark_class(source);
    Symbol c = 0;
    for (const auto& [low, high] : ranges) {
      // Code point 0 is epsilon, so a negated class also matches nothing at all.
      for (c = std::max(c, low); c <= high; ++c)
        graph_.add_arc(c ? source : from, alphabet_.label(c, c), end);
    }
    if (graph_.arc_count() > max_arcs_) throw TooLarge("arcs", max_arcs_);
    return end;
  }

  Span<Symbol> rest_;
  Graph& graph_;
  Alphabet& alphabet_;
  std::size_t max_arcs_;
};

}  // namespace

State add_regex(Span<Symbol> text, State from, Graph& graph, Alphabet& alphabet,
                std::size_t max_arcs) {
  return Parser(text, graph, alphabet, max_arcs).alternatives(graph.branch(from), 0);
}

}  // namespace fst::dix
