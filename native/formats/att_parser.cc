#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <unordered_map>

#include "automata/stream.h"
#include "formats/att_graph.h"

namespace fst {
namespace {

// lt-print writes a space as itself, so the first character of the fourth column always stays.
std::string_view without_trailing_blanks(std::string_view line) {
  const std::size_t end = line.find_last_not_of(" \t") + 1;
  std::size_t column = 0;
  for (int tabs = 0; tabs < 3; ++tabs) {
    column = line.find('\t', column) + 1;
    if (column == 0) return line.substr(0, end);
  }
  return line.substr(0, end > 0 && line.substr(column, 1) == " " ? std::max(end, column + 1) : end);
}

class Parser {
 public:
  explicit Parser(const AttSyntax& syntax) : syntax_(syntax) {}

  AttGraph parse(std::string_view text) && {
    several_ = text.substr(0, 1) == "-" || text.find("\n-") != std::string_view::npos;
    // A lone transducer starts at state 0. Each of several starts at its first line's state.
    if (!several_) {
      ids_.intern(0);
      states_.push_back(0);
    }
    while (!text.empty()) {
      const std::size_t end = std::min(text.find('\n'), text.size());
      ++line_;
      read_line(text.substr(0, end));
      text.remove_prefix(std::min(end + 1, text.size()));
    }
    return std::move(graph_);
  }

 private:
  // What the two symbol columns of a line stand for.
  struct Reading {
    std::vector<Label> labels;
    std::uint32_t flag = kNone;
  };

  [[noreturn]] void fail(const std::string& fault) const {
    throw Error(
        "this is not AT&T text: " + fault,
        "a line is SOURCE TARGET INPUT OUTPUT [WEIGHT], or STATE [WEIGHT], with tabs between",
        line_);
  }

  void read_line(std::string_view line) {
    line = without_trailing_blanks(line);
    if (line.empty()) return;
    if (line[0] == '-') {
      if (line.find_first_not_of("- ") != std::string_view::npos)
        fail("a state must be a number from 0 up");
      ++transducer_;
      at_first_line_ = true;
      return;
    }
    std::array<std::string_view, 5> fields;
    std::size_t count = 0;
    for (std::size_t start = 0; start <= line.size();) {
      if (count == fields.size()) fail("the line has more than 5 columns");
      const std::size_t end = std::min(line.find('\t', start), line.size());
      fields[count++] = line.substr(start, end - start);
      start = end + 1;
    }
    if (count == 3) fail("the line has 3 columns");

    State source = state(fields[0]);
    if (std::exchange(at_first_line_, false) && several_)
      graph_.edges.push_back({0, source, 0, kNone, 0});
    if (count <= 2) return graph_.finals.push_back({source, weight(fields[1])});
    const State target = state(fields[1]);
    const Reading& reading = read_symbols(fields[2], fields[3]);
    for (std::size_t i = 0; i + 1 < reading.labels.size(); ++i) {
      graph_.edges.push_back(
          {std::exchange(source, graph_.states), graph_.states, reading.labels[i], kNone, 0});
      ++graph_.states;
    }
    graph_.edges.push_back(
        {source, target, reading.labels.back(), reading.flag, weight(fields[4])});
    check_size(graph_.states, graph_.edges.size());
  }

  State state(std::string_view field) {
    std::uint32_t id = 0;
    const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), id);
    if (error != std::errc() || end != field.data() + field.size())
      fail("a state must be a number from 0 up");
    const std::uint32_t number = ids_.intern(pack(transducer_, id));
    if (number == states_.size()) states_.push_back(graph_.states++);
    return states_[number];
  }

  double weight(std::string_view field) const {
    if (field.empty() || field == "0.000000") return 0;
    const std::string text(field);
    char* end = nullptr;
    const double value = std::strtod(text.c_str(), &end);
    if (end != text.c_str() + text.size() || std::isnan(value)) fail("a weight must be a number");
    return value;
  }

  const Reading& read_symbols(std::string_view left, std::string_view right) {
    // The two fields are neighbours in the text.
    const auto [entry, added] =
        readings_.try_emplace({left.data(), left.size() + 1 + right.size()});
    Reading& reading = entry->second;
    if (!added) return reading;
    std::vector<Symbol> inputs = symbols(syntax_.inverted ? right : left, reading.flag);
    std::vector<Symbol> outputs = symbols(syntax_.inverted ? left : right, reading.flag);
    const std::size_t length = std::max(inputs.size(), outputs.size());
    inputs.resize(length);
    outputs.resize(length);
    for (std::size_t i = 0; i < length; ++i)
      reading.labels.push_back(graph_.alphabet.label(inputs[i], outputs[i]));
    return reading;
  }

  std::vector<Symbol> symbols(std::string_view field, std::uint32_t& flag) {
    if (field.empty() || field == "@0@" || field == "@_EPSILON_SYMBOL_@") return {0};
    if (field == "ε" && !syntax_.greek_epsilon) return {0};
    if (field == "@_SPACE_@") return {' '};
    if (field == "@_TAB_@") return {'\t'};
    const std::u32string characters = decode_utf8(field);
    if (field.size() >= 2 && field.front() == '<' && field.back() == '>') {
      return {graph_.alphabet.tag(encode_utf8(characters.substr(1, characters.size() - 2)))};
    }
    if (syntax_.whole_symbols && characters.size() > 1) {
      return {graph_.alphabet.multicharacter(encode_utf8(characters))};
    }
    if (!is_flag(field)) return std::vector<Symbol>(characters.begin(), characters.end());
    if (flag == kNone) {
      flag = static_cast<std::uint32_t>(graph_.flags.size());
      graph_.flags.emplace_back(field);
    }
    return {0};
  }

  const AttSyntax syntax_;
  AttGraph graph_;
  KeyInterner ids_;            // The file's state numbers, which may be sparse.
  std::vector<State> states_;  // Ours for each of those.
  std::unordered_map<std::string_view, Reading> readings_;
  std::size_t line_ = 0;
  std::uint32_t transducer_ = 0;
  bool several_ = false, at_first_line_ = true;
};

}  // namespace

AttGraph parse_att(std::string_view text, const AttSyntax& syntax) {
  return Parser(syntax).parse(text);
}

}  // namespace fst
