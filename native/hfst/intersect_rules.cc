#include "hfst/intersect_rules.h"

#include <algorithm>

#include "hfst/file.h"
#include "hfst/minimal.h"

namespace fst::hfst {
namespace {

// Of all columns together. Two-level rules fill nearly all their cells, and come nowhere near this.
constexpr std::size_t kMaxRuleCells = 100'000'000;
// These keep the tables, with the result, under 2 GB.
constexpr std::size_t kMaxJointCells = 64'000'000, kMaxMoves = 8'000'000;

bool is_deterministic_over_pairs(const Fst& rule) {
  KeyInterner pairs;
  std::vector<State> last_source;
  for (State state = 0; state < rule.size(); ++state) {
    for (const Transition& arc : rule.arcs_of(state)) {
      if (arc.input == kEpsilon && arc.output == kEpsilon) return false;
      const std::uint32_t pair = pairs.intern(pack(arc.input, arc.output));
      last_source.resize(pairs.size(), kNone);
      if (std::exchange(last_source[pair], state) == state) return false;
    }
  }
  return true;
}

}  // namespace

JointRules::JointRules(const std::vector<const Fst*>& rules, const Symbols& symbols)
    : first_states_{0}, columns_(symbols.size()), is_prepared_(symbols.size()) {
  std::vector<Fst> minimised(rules.size());
  std::vector<const Fst*> usable = rules;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    if (!is_deterministic_over_pairs(*rules[i])) usable[i] = &(minimised[i] = minimise(*rules[i]));
    state_count_ += usable[i]->size();
    check_size(state_count_, 0);
  }
  identity_.targets.assign(state_count_, kNone);
  for (const Fst* rule : usable) add_rule(*rule, symbols);
  states_.intern(Span<State>{first_states_.data(), &first_states_.back()});
}

void JointRules::add_rule(const Fst& rule, const Symbols& symbols) {
  std::vector<Sym> shared;
  std::vector<std::uint8_t>& knows = knows_.emplace_back(symbols.size());
  for (const std::string& name : rule.symbols.names()) {
    shared.push_back(symbols.find(name));
    knows[shared.back()] = true;
  }
  // Where the lexicon has "any other symbol", it is one that the rules do not know.
  knows[kUnknown] = knows[kIdentity] = false;
  const State first = first_states_.back();
  for (State state = 0; state < rule.size(); ++state) {
    final_weights_.push_back(rule.final_weights[state]);
    for (const Transition& arc : rule.arcs_of(state)) {
      // As in HFST, a rule's ?:a matches nothing.
      if (arc.input == kUnknown) continue;
      Column& filled =
          arc.input == kIdentity ? identity_ : column(shared[arc.input], shared[arc.output]);
      set(filled, first + state, first + arc.target, arc.weight);
    }
  }
  first_states_.push_back(first + rule.size());
}

JointRules::Column& JointRules::column(Sym input, Sym output) {
  std::vector<Column>& columns = columns_[input];
  const auto place = std::partition_point(columns.begin(), columns.end(),
                                          [&](const Column& each) { return each.output < output; });
  if (place != columns.end() && place->output == output) return *place;
  if ((cell_count_ += state_count_) > kMaxRuleCells) throw NotCovered("very large rules");
  return *columns.insert(place, {output, std::vector<State>(state_count_, kNone), {}});
}

void JointRules::set(Column& column, State source, State target, float weight) {
  column.targets[source] = target;
  if (weight == 0) return;
  column.weights.resize(state_count_);
  column.weights[source] = weight;
}

void JointRules::let_unknown_pass(Sym input) {
  for (std::size_t rule = 0; rule < knows_.size(); ++rule) {
    if (knows_[rule][input]) continue;
    Column& same = column(input, input);
    for (State state = first_states_[rule]; state < first_states_[rule + 1]; ++state)
      set(same, state, identity_.targets[state],
          identity_.weights.empty() ? 0 : identity_.weights[state]);
  }
}

void JointRules::add_moves(State state, Sym input) {
  if (!std::exchange(is_prepared_[input], true)) let_unknown_pass(input);
  sources_.assign(states_[state].begin(), states_[state].end());
  targets_.resize(sources_.size());
  for (const Column& column : columns_[input]) {
    std::size_t rule = 0;
    while (rule < sources_.size() && (targets_[rule] = column.targets[sources_[rule]]) != kNone)
      ++rule;
    if (rule < sources_.size()) continue;
    float weight = 0;
    if (!column.weights.empty()) {
      for (const State source : sources_) weight += column.weights[source];
    }
    moves_.push_back({column.output, weight, states_.intern(targets_)});
  }
  if (states_.item_count() > kMaxJointCells) throw TooLarge("states of rules", kMaxJointCells);
  if (std::max<std::size_t>(asked_.size(), moves_.size()) > kMaxMoves)
    throw TooLarge("moves of rules", kMaxMoves);
  first_move_.push_back(static_cast<std::uint32_t>(moves_.size()));
}

Span<JointRules::Move> JointRules::moves(State state, Sym input) {
  if (is_prepared_[input] && columns_[input].empty()) return {nullptr, nullptr};
  const std::uint32_t question = asked_.intern(pack(state, input));
  if (question + 1 == first_move_.size()) add_moves(state, input);
  return {moves_.data() + first_move_[question], moves_.data() + first_move_[question + 1]};
}

float JointRules::final_weight(State state) const {
  float weight = 0;
  for (const State member : states_[state]) weight += final_weights_[member];
  return weight;
}

}  // namespace fst::hfst
