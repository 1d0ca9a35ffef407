#include "hfst/lttoolbox.h"

#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <map>

#include "hfst/algebra.h"
#include "hfst/minimal.h"

namespace fst::hfst {
namespace {

std::vector<std::string> spellings(const Symbols& symbols) {
  std::vector<std::string> spelled{"@0@"};
  for (Sym symbol = 1; symbol < symbols.size(); ++symbol) {
    std::string& text = spelled.emplace_back();
    for (const char c : symbols[symbol])
      c == ' ' ? text += "@_SPACE_@" : c == '\t' ? text += "@_TAB_@" : text += c;
  }
  return spelled;
}

// A transducer has few distinct weights, and printing one is slow.
class WeightTexts {
 public:
  const std::string& operator[](float weight) {
    if (weight == 0) return zero_;
    const auto [entry, added] = texts_.try_emplace(weight);
    if (added) entry->second = '\t' + std::to_string(weight);
    return entry->second;
  }
  // The weight as it is after printing and reading.
  double reread(float weight) {
    return weight == 0 ? 0 : std::strtod((*this)[weight].c_str(), nullptr);
  }

 private:
  const std::string zero_ = "\t0.000000";
  std::map<float, std::string> texts_;
};

}  // namespace

std::string write_text(const Fst& fst) {
  const std::vector<std::string> spelled = spellings(fst.symbols);
  WeightTexts weight_texts;
  std::string text;
  text.reserve(32 * fst.arcs.size());
  const auto number = [](State state, char* digits) {
    return std::string_view(digits, std::to_chars(digits, digits + 10, state).ptr - digits);
  };
  const auto end_line = [&](float weight) { (text += weight_texts[weight]) += '\n'; };
  char source_digits[10], target_digits[10];
  for (State state = 0; state < fst.size(); ++state) {
    const std::string_view source = number(state, source_digits);
    for (const Transition& arc : fst.arcs_of(state)) {
      text += source;
      (text += '\t') += number(arc.target, target_digits);
      (text += '\t') += spelled[arc.input];
      (text += '\t') += spelled[arc.output];
      end_line(arc.weight);
    }
    if (!fst.is_final(state)) continue;
    text += source;
    end_line(fst.final_weights[state]);
  }
  return text;
}

// Only the distinct pairs of symbols go through the reader of text, each as a path from state 0 to
// state 1, so that it alone decides what they mean.
AttGraph att_graph(const Fst& fst, const AttSyntax& syntax) {
  const std::vector<std::string> spelled = spellings(fst.symbols);
  KeyInterner pairs;
  std::string text;
  std::vector<std::uint32_t> pair_of;
  pair_of.reserve(fst.arcs.size());
  for (const Transition& arc : fst.arcs) {
    const std::uint32_t known = pairs.size();
    pair_of.push_back(pairs.intern(pack(arc.input, arc.output)));
    if (pair_of.back() == known)
      text += "0\t1\t" + spelled[arc.input] + '\t' + spelled[arc.output] + '\n';
  }
  AttGraph graph = parse_att(text, syntax);
  const std::vector<AttGraph::Edge> paths = std::exchange(graph.edges, {});
  std::vector<std::uint32_t> starts;
  for (std::uint32_t at = 0; at < paths.size(); ++at) {
    if (paths[at].source == 0) starts.push_back(at);
  }
  if (starts.size() != pairs.size() || !graph.finals.empty())
    throw Error("a symbol of the transducer holds a line break",
                "lttoolbox cannot use such a symbol");
  starts.push_back(static_cast<std::uint32_t>(paths.size()));

  WeightTexts weights;
  graph.states = fst.size();
  graph.edges.reserve(fst.arcs.size());
  for (State state = 0; state < fst.size(); ++state) {
    for (const Transition& arc : fst.arcs_of(state)) {
      const std::uint32_t pair = pair_of[&arc - fst.arcs.data()];
      State source = state;
      for (std::uint32_t at = starts[pair]; at < starts[pair + 1]; ++at) {
        const bool last = at + 1 == starts[pair + 1];
        const State target = last ? arc.target : graph.states++;
        graph.edges.push_back({std::exchange(source, target), target, paths[at].label,
                               paths[at].flag, last ? weights.reread(arc.weight) : 0});
      }
    }
    check_size(graph.states, graph.edges.size());
    if (fst.is_final(state))
      graph.finals.emplace_back(state, weights.reread(fst.final_weights[state]));
  }
  return graph;
}

Fst from_sections(const Transducer& transducer) {
  const Alphabet& alphabet = transducer.alphabet;
  Symbols symbols;
  std::vector<std::pair<Sym, Sym>> pairs(alphabet.label_count(), {kNone, kNone});
  const auto symbol_for = [&](Symbol symbol) {
    return symbol == 0 ? kEpsilon : symbols.add(alphabet.spelling(symbol));
  };
  std::vector<Fst> parts;
  for (const auto& [name, section] : transducer.sections) {
    const Automaton numbered = number_breadth_first(section);
    Fst& part = parts.emplace_back();
    for (State state = 0; state < numbered.size(); ++state) {
      for (const Arc& arc : numbered.arcs_of(state)) {
        auto& [input, output] = pairs[arc.label];
        if (input == kNone) {
          input = symbol_for(alphabet.pair(arc.label).input);
          output = symbol_for(alphabet.pair(arc.label).output);
        }
        part.arcs.push_back({input, output, static_cast<float>(numbered.weight(arc)), arc.target});
      }
      part.close_state(numbered.is_final[state] ? static_cast<float>(numbered.final_weight(state))
                                                : kNotFinal);
    }
  }
  Fst whole = parts.empty() ? FstBuilder().build({}) : unite(parts);
  whole.symbols = std::move(symbols);
  return whole;
}

}  // namespace fst::hfst
