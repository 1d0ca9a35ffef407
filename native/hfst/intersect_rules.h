// Several rules run side by side: their intersection, worked out only as far as it is asked for.
#pragma once

#include <vector>

#include "hfst/fst.h"

namespace fst::hfst {

class JointRules {
 public:
  struct Move {
    Sym output;
    float weight;
    State target;
  };

  // `symbols` holds those of every rule, and numbers all that is asked and answered.
  JointRules(const std::vector<const Fst*>& rules, const Symbols& symbols);

  // What all the rules allow for `input`, by output. State 0 is the initial one.
  // Valid until the next call.
  Span<Move> moves(State state, Sym input);
  float final_weight(State state) const;

 private:
  // The rules' states are numbered in one series, so that one array says where a pair leads in all.
  struct Column {
    Sym output;
    std::vector<State> targets;  // kNone where the pair is forbidden.
    std::vector<float> weights;  // Empty if all are 0.
  };

  void add_rule(const Fst& rule, const Symbols& symbols);
  Column& column(Sym input, Sym output);
  void set(Column& column, State source, State target, float weight);
  void let_unknown_pass(Sym input);
  void add_moves(State state, Sym input);

  State state_count_ = 0;
  std::size_t cell_count_ = 0;
  std::vector<State> first_states_;  // For each rule, and one for the end.
  std::vector<float> final_weights_;
  std::vector<std::vector<std::uint8_t>> knows_;  // For each rule and symbol.
  std::vector<std::vector<Column>> columns_;      // For each input.
  Column identity_;
  std::vector<std::uint8_t> is_prepared_;  // For each input.

  SequenceInterner<State> states_;
  KeyInterner asked_;  // A state and an input.
  std::vector<std::uint32_t> first_move_{0};
  std::vector<Move> moves_;
  std::vector<State> sources_, targets_;
};

}  // namespace fst::hfst
