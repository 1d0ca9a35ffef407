// An automaton over pair labels, the way to build one, and a file's worth of them.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "automata/alphabet.h"
#include "automata/error.h"
#include "automata/interner.h"

namespace fst {

using State = std::uint32_t;

struct Arc {
  Label label;
  State target;

  bool operator==(const Arc& other) const { return label == other.label && target == other.target; }
};

// All arcs lie in one array, by source state and then by label. Several may share a label.
struct Automaton {
  State initial = 0;
  std::vector<std::uint32_t> first_arc{0};  // One for each state, and one for the end.
  std::vector<Arc> arcs;
  std::vector<std::uint8_t> is_final;
  // Either both are empty, or they run parallel to `arcs` and `is_final`.
  std::vector<double> arc_weights, final_weights;

  State size() const { return static_cast<State>(is_final.size()); }
  Span<Arc> arcs_of(State state) const {
    return {arcs.data() + first_arc[state], arcs.data() + first_arc[state + 1]};
  }
  bool weighted() const { return !final_weights.empty(); }
  // `arc` is a reference into `arcs`.
  double weight(const Arc& arc) const { return weighted() ? arc_weights[&arc - arcs.data()] : 0; }
  double final_weight(State state) const { return weighted() ? final_weights[state] : 0; }
  bool has_finals() const {
    return std::find(is_final.begin(), is_final.end(), 1) != is_final.end();
  }

  // For building in order: the arcs pushed since the last call become those of the next state.
  void close_state(bool final) {
    is_final.push_back(final);
    first_arc.push_back(static_cast<std::uint32_t>(arcs.size()));
    check_size(is_final.size(), arcs.size());
  }
};

// Collects states and arcs in any order. It starts with state 0, the initial one.
class Builder {
 public:
  State add_state() { return add_states(1); }
  // Returns the first of them.
  State add_states(State count) {
    check_size(std::size_t{states_} + count, edges_.size());
    return std::exchange(states_, states_ + count);
  }
  void add_arc(State source, Label label, State target, double weight = 0) {
    if (weight != 0) {
      weights_.resize(edges_.size());
      weights_.push_back(weight);
    }
    edges_.push_back({source, {label, target}});
    check_size(states_, edges_.size());
  }
  // The first weight given for a state stands.
  void set_final(State state, double weight = 0) { finals_.push_back({state, weight}); }
  State size() const { return states_; }
  std::size_t arc_count() const { return edges_.size(); }

  // Arcs with the same source and label keep the order in which they were added.
  Automaton build() const;

 private:
  struct Edge {
    State source;
    Arc arc;
  };
  State states_ = 1;
  std::vector<Edge> edges_;
  std::vector<double> weights_;  // Ends at the last edge that has a weight.
  std::vector<std::pair<State, double>> finals_;
};

// The reachable states, numbered breadth-first in label order as lt-comp numbers them.
Automaton number_breadth_first(const Automaton& automaton);

// For each state, whether a path leads from it to one that is marked in `goals`.
std::vector<std::uint8_t> states_reaching(const Automaton& automaton,
                                          std::vector<std::uint8_t> goals);

// For each state, whether a path from it takes a label that is marked in `labels`.
std::vector<std::uint8_t> states_before(const Automaton& automaton,
                                        const std::vector<std::uint8_t>& labels);

// A copy with the arcs for which `wanted(source, arc)` holds, and no weights.
template <class Wanted>
Automaton filter_arcs(const Automaton& automaton, Wanted wanted) {
  Automaton filtered;
  filtered.initial = automaton.initial;
  for (State state = 0; state < automaton.size(); ++state) {
    for (const Arc& arc : automaton.arcs_of(state)) {
      if (wanted(state, arc)) filtered.arcs.push_back(arc);
    }
    filtered.close_state(automaton.is_final[state]);
  }
  return filtered;
}

// The contents of one lttoolbox file. Sections are named `id@type`, in UTF-8.
struct Transducer {
  Alphabet alphabet;
  std::map<std::string, Automaton> sections;
};

// The same pairs with their sides swapped. Labels keep their numbers.
Transducer invert(const Transducer& transducer);

}  // namespace fst
