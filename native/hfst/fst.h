// A weighted transducer as HFST has it: named symbols, and tropical weights.
#pragma once

#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "automata/automaton.h"

namespace fst::hfst {

using Sym = std::uint32_t;
constexpr Sym kEpsilon = 0;
// Both stand for any symbol that the transducer's table lacks; identity is the same on both sides.
constexpr Sym kUnknown = 1, kIdentity = 2;

constexpr float kNotFinal = std::numeric_limits<float>::infinity();

// A transducer's alphabet, numbered densely. It starts with the three symbols above.
class Symbols {
 public:
  Symbols();

  // A new name is added.
  Sym add(std::string_view name);
  // kNone if there is no such symbol.
  Sym find(std::string_view name) const;
  const std::string& operator[](Sym symbol) const { return names_[symbol]; }
  Sym size() const { return static_cast<Sym>(names_.size()); }
  const std::vector<std::string>& names() const { return names_; }

 private:
  HashIndex index_;
  std::vector<std::string> names_;
};

// Whether a symbol is a flag diacritic, such as @P.Case.Nom@.
bool is_flag(std::string_view name);

// Laid out as in OpenFst's files.
struct Transition {
  Sym input, output;
  float weight;
  State target;
};

// State 0 is the initial one, and a finished transducer always has it. A state's transitions are
// in no fixed order.
struct Fst {
  std::string name;
  Symbols symbols;
  std::vector<std::uint32_t> first_arc{0};  // One for each state, and one for the end.
  std::vector<Transition> arcs;
  std::vector<float> final_weights;

  State size() const { return static_cast<State>(final_weights.size()); }
  Span<Transition> arcs_of(State state) const {
    return {arcs.data() + first_arc[state], arcs.data() + first_arc[state + 1]};
  }
  bool is_final(State state) const { return final_weights[state] != kNotFinal; }

  // For building in order: the arcs pushed since the last call become those of the next state.
  void close_state(float final_weight) {
    final_weights.push_back(final_weight);
    first_arc.push_back(static_cast<std::uint32_t>(arcs.size()));
    check_size(final_weights.size(), arcs.size());
  }
};

// Collects states and transitions in any order. It starts with state 0.
class FstBuilder {
 public:
  State add_state() { return add_states(1); }
  // Returns the first of them.
  State add_states(State count) {
    check_size(final_weights_.size() + count, arcs_.size());
    const State first = size();
    final_weights_.resize(std::size_t{first} + count, kNotFinal);
    return first;
  }
  void add_arc(State source, Transition arc) {
    sources_.push_back(source);
    arcs_.push_back(arc);
    check_size(size(), arcs_.size());
  }
  void add_epsilon(State source, State target, float weight = 0) {
    add_arc(source, {kEpsilon, kEpsilon, weight, target});
  }
  // The lightest weight given for a state stands.
  void set_final(State state, float weight = 0) {
    final_weights_[state] = std::min(final_weights_[state], weight);
  }
  State size() const { return static_cast<State>(final_weights_.size()); }

  // A state's transitions keep the order in which they were added.
  Fst build(Symbols symbols) const;

 private:
  std::vector<State> sources_;
  std::vector<Transition> arcs_;
  std::vector<float> final_weights_{kNotFinal};
};

// Only the states that lie on a path from the initial state to a final one, in the same order.
Fst connect(Fst fst);

// Whether it has no path at all.
bool is_empty(const Fst& fst);

}  // namespace fst::hfst
