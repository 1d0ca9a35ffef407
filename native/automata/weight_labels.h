// Folds weights into labels, so that algorithms need not know of them.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "automata/automaton.h"

namespace fst {

// Numbers the (label, weight) pairs of one automaton in order, after 0 for a weightless epsilon.
// A final weight becomes an arc to an added final state.
class WeightLabels {
 public:
  explicit WeightLabels(const Automaton& automaton) {
    for (const Arc& arc : automaton.arcs) pairs_.emplace_back(arc.label, automaton.weight(arc));
    for (const double weight : automaton.final_weights) {
      if (weight != 0) pairs_.emplace_back(kFinal, weight);
    }
    std::sort(pairs_.begin(), pairs_.end());
    pairs_.erase(std::unique(pairs_.begin(), pairs_.end()), pairs_.end());
  }

  Automaton encode(const Automaton& automaton) const {
    Builder builder;
    builder.add_states(automaton.size() - 1);
    const State end = builder.add_state();
    builder.set_final(end);
    for (State state = 0; state < automaton.size(); ++state) {
      for (const Arc& arc : automaton.arcs_of(state)) {
        builder.add_arc(state, code(arc.label, automaton.weight(arc)), arc.target);
      }
      if (!automaton.is_final[state]) continue;
      const double weight = automaton.final_weight(state);
      weight == 0 ? builder.set_final(state) : builder.add_arc(state, code(kFinal, weight), end);
    }
    Automaton encoded = builder.build();
    encoded.initial = automaton.initial;
    return encoded;
  }

  // Where one state has come to have several final weights, the lightest stands.
  Automaton decode(const Automaton& encoded) const {
    Builder builder;
    builder.add_states(encoded.size() - 1);
    for (State state = 0; state < encoded.size(); ++state) {
      for (const Arc& arc : encoded.arcs_of(state)) {
        const auto [label, weight] = pairs_[arc.label - 1];
        if (label != kFinal) {
          builder.add_arc(state, label, arc.target, weight);
        } else if (weight < 0 || !encoded.is_final[state]) {
          builder.set_final(state, weight);
        }
      }
      if (encoded.is_final[state]) builder.set_final(state);
    }
    Automaton decoded = builder.build();
    decoded.initial = encoded.initial;
    return decoded;
  }

  // The label that an encoded one stands for. A final weight has none, and counts as epsilon.
  Label plain(Label encoded) const {
    return encoded == 0 || pairs_[encoded - 1].first == kFinal ? 0 : pairs_[encoded - 1].first;
  }
  Label size() const { return static_cast<Label>(pairs_.size()) + 1; }

 private:
  static constexpr Label kFinal = kNone;

  Label code(Label label, double weight) const {
    if (label == 0 && weight == 0) return 0;
    const auto found = std::lower_bound(pairs_.begin(), pairs_.end(), std::pair(label, weight));
    return static_cast<Label>(found - pairs_.begin()) + 1;
  }

  std::vector<std::pair<Label, double>> pairs_;
};

}  // namespace fst
