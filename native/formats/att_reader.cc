#include <map>
#include <set>

#include "automata/loops.h"
#include "formats/att.h"

namespace fst {
namespace {

// A set of sections, by what their paths start with.
using Kinds = std::uint8_t;
constexpr Kinds kWord = 1, kPunctuation = 2;

// Fills in the alphabet's letters, and returns for each label the kind of its input.
std::vector<Kinds> classify_labels(Alphabet& alphabet, const Classify& classify) {
  std::map<Symbol, Kinds> known;
  std::set<char32_t> letters;
  const auto kind = [&](Symbol symbol) {
    const auto [entry, added] = known.emplace(symbol, 0);
    if (added && symbol > 0) {
      const auto [is_punctuation, cases] = classify(static_cast<std::uint32_t>(symbol));
      letters.insert(cases.begin(), cases.end());
      entry->second = is_punctuation ? kPunctuation : cases.empty() ? 0 : kWord;
    }
    return entry->second;
  };
  std::vector<Kinds> kinds;
  for (Label label = 0; label < alphabet.label_count(); ++label) {
    kinds.push_back(kind(alphabet.pair(label).input));
    kind(alphabet.pair(label).output);
  }
  alphabet.letters.assign(letters.begin(), letters.end());
  return kinds;
}

// Copies the states twice: before the first input symbol, and after one of the wanted kind.
Automaton paths_starting_with(Kinds wanted, const AttGraph& graph,
                              const std::vector<Kinds>& kinds) {
  Builder builder;
  builder.add_states(graph.states - 1);
  const State after = builder.add_states(graph.states);
  for (const auto& edge : graph.edges) {
    builder.add_arc(after + edge.source, edge.label, after + edge.target, edge.weight);
    if (graph.alphabet.pair(edge.label).input == 0) {
      builder.add_arc(edge.source, edge.label, edge.target, edge.weight);
    } else if ((kinds[edge.label] == kPunctuation) == (wanted == kPunctuation)) {
      builder.add_arc(edge.source, edge.label, after + edge.target, edge.weight);
    }
  }
  for (const auto& [state, weight] : graph.finals) builder.set_final(after + state, weight);
  return builder.build();
}

// For each edge, the sections that lt-comp puts it in. An edge has the kind of its own input and
// of the edges before it, but lt-comp passes kinds on only once from each state, last edge first.
std::vector<Kinds> sections_of_edges(const AttGraph& graph, const std::vector<Kinds>& kinds) {
  const Grouping leaving = graph.edges_by_source();
  std::vector<Kinds> arriving(graph.states);
  std::vector<std::uint8_t> passed(graph.states);
  for (std::vector<State> pending{0}; !pending.empty();) {
    const State state = pending.back();
    pending.pop_back();
    if (std::exchange(passed[state], 1)) continue;
    for (const auto index : leaving[state]) {
      const auto& edge = graph.edges[index];
      arriving[edge.target] |= arriving[state] | kinds[edge.label];
      pending.push_back(edge.target);
    }
  }
  std::vector<Kinds> sections;
  for (const auto& edge : graph.edges)
    sections.push_back(arriving[edge.source] | kinds[edge.label]);

  // The edges before the first character take the kinds of those after them.
  const Automaton opening = graph.automaton([&](auto index) { return sections[index] == 0; });
  const Loops loops(opening);
  for (const State state : loops.children_first()) {
    if (opening.is_final[state]) {
      throw Error("the transducer accepts an empty word, which lt-proc cannot use",
                  "look for an entry that has an analysis but no surface form");
    }
    for (const auto index : leaving[state]) {
      if (sections[index] != 0) continue;
      const State target = graph.edges[index].target;
      if (loops.joins(state, target)) {
        throw Error("the transducer can loop before it reads anything, which would hang lt-proc",
                    "look for a lexicon that leads back to itself with no surface form");
      }
      for (const auto next : leaving[target]) sections[index] |= sections[next];
    }
  }
  return sections;
}

}  // namespace

Transducer read_att(std::string_view text, const AttSyntax& syntax, Split split,
                    const Classify& classify) {
  return into_sections(parse_att(text, syntax), split, classify);
}

Transducer into_sections(AttGraph graph, Split split, const Classify& classify) {
  eliminate_flags(graph);
  if (!number_breadth_first(graph.automaton()).has_finals()) {
    throw Error(
        "the transducer has no path from its first state to a final one, so it knows no words",
        "check that the file is complete, and that its lexicon is not empty");
  }
  const std::vector<Kinds> kinds = classify_labels(graph.alphabet, classify);
  const std::vector<Kinds> sections =
      split == Split::kAsLtComp ? sections_of_edges(graph, kinds) : std::vector<Kinds>();
  const auto section = [&](Kinds kind) {
    if (split == Split::kByFirstCharacter)
      return number_breadth_first(paths_starting_with(kind, graph, kinds));
    return number_breadth_first(
        graph.automaton([&](auto i) { return split == Split::kNone || (sections[i] & kind); }));
  };

  Transducer transducer;
  transducer.sections["main@standard"] = section(kWord);
  if (split != Split::kNone) {
    Automaton punctuation = section(kPunctuation);
    if (punctuation.has_finals())
      transducer.sections["final@inconditional"] = std::move(punctuation);
  }
  transducer.alphabet = std::move(graph.alphabet);
  return transducer;
}

}  // namespace fst
