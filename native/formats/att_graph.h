// AT&T text as it was read, before it is shaped into lttoolbox sections.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "automata/automaton.h"
#include "automata/grouping.h"

namespace fst {

// State 0 is the initial one, and edges are in the order of the file.
struct AttGraph {
  struct Edge {
    State source, target;
    Label label;
    std::uint32_t flag;  // An index into `flags`, or kNone.
    double weight;
  };

  Grouping edges_by_source() const {
    return Grouping(edges.size(), states, [&](auto edge) { return edges[edge].source; });
  }

  // All the states, with the edges whose index is `wanted`.
  template <class Wanted>
  Automaton automaton(Wanted wanted) const {
    Builder builder;
    builder.add_states(states - 1);
    for (std::uint32_t i = 0; i < edges.size(); ++i) {
      if (wanted(i))
        builder.add_arc(edges[i].source, edges[i].label, edges[i].target, edges[i].weight);
    }
    for (const auto& [state, weight] : finals) builder.set_final(state, weight);
    return builder.build();
  }
  Automaton automaton() const {
    return automaton([](auto) { return true; });
  }

  Alphabet alphabet;
  State states = 1;
  std::vector<Edge> edges;
  std::vector<std::pair<State, double>> finals;
  std::vector<std::string> flags;
};

struct AttSyntax {
  bool inverted = false;
  bool greek_epsilon = false;  // Whether ε is a letter, and not the empty symbol.
  // Whether to keep flag diacritics and other symbols of several characters, as only HFST can.
  bool whole_symbols = false;
};

// Transducers separated by -- are united. A faulty line is an Error that names it.
AttGraph parse_att(std::string_view text, const AttSyntax& syntax);

// Leaves the paths whose flag diacritics agree, and no flags: lt-proc does not know them.
void eliminate_flags(AttGraph& graph);

}  // namespace fst
