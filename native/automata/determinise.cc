#include "automata/determinise.h"

namespace fst {

Subsets::Subsets(const Automaton& automaton)
    : automaton_(automaton),
      closure_of_(automaton.size(), kNone),
      set_of_(closure_of_),
      seen_(automaton.size()) {}

std::uint32_t Subsets::close(std::vector<State>& states) {
  const State single = states.size() == 1 ? states[0] : kNone;
  if (single != kNone && closure_of_[single] != kNone) return closure_of_[single];

  std::size_t distinct = 0;
  for (const State state : states) {
    if (!std::exchange(seen_[state], 1)) states[distinct++] = state;
  }
  states.resize(distinct);
  for (std::size_t next = 0; next < states.size(); ++next) {
    for (const Arc& arc : automaton_.arcs_of(states[next])) {
      if (arc.label != 0) break;
      if (!std::exchange(seen_[arc.target], 1)) states.push_back(arc.target);
    }
  }
  std::size_t useful = 0;
  for (const State state : states) {
    seen_[state] = 0;
    const Span<Arc> arcs = automaton_.arcs_of(state);
    if (automaton_.is_final[state] || (!arcs.empty() && arcs[arcs.size() - 1].label != 0)) {
      states[useful++] = state;
    }
  }
  states.resize(useful);
  std::sort(states.begin(), states.end());

  if (useful == 1 && set_of_[states[0]] == kNone)
    set_of_[states[0]] = sets_.append(span_of(states));
  const std::uint32_t subset = useful == 1 ? set_of_[states[0]] : sets_.intern(states);
  check_size(sets_.size(), sets_.item_count());
  if (single != kNone) closure_of_[single] = subset;
  return subset;
}

State Subsets::busiest_state() const {
  std::vector<std::uint32_t> uses(automaton_.size());
  for (std::uint32_t subset = 0; subset < size(); ++subset) {
    for (const State state : sets_[subset]) ++uses[state];
  }
  return static_cast<State>(std::max_element(uses.begin(), uses.end()) - uses.begin());
}

Automaton determinise(const Automaton& automaton, std::size_t max_work) {
  Automaton result;
  Subsets subsets(automaton);
  std::vector<State> targets{automaton.initial};
  std::vector<std::uint64_t> moves;
  subsets.close(targets);
  std::size_t work = 0;
  for (std::uint32_t subset = 0; subset < subsets.size(); ++subset) {
    bool final = false;
    moves.clear();
    for (const State state : subsets[subset]) {
      final |= automaton.is_final[state];
      for (const Arc& arc : automaton.arcs_of(state)) {
        if (arc.label != 0) moves.push_back(pack(arc.label, arc.target));
      }
    }
    work += subsets[subset].size() + moves.size();
    // Members are stored long before their turn comes.
    if (std::max(work, subsets.member_count()) > max_work)
      throw TooManySubsets(max_work, subsets.busiest_state());
    if (subsets[subset].size() > 1) std::sort(moves.begin(), moves.end());
    for (auto move = moves.begin(); move != moves.end();) {
      const Label label = high_half(*move);
      targets.clear();
      for (; move != moves.end() && high_half(*move) == label; ++move)
        targets.push_back(low_half(*move));
      result.arcs.push_back({label, subsets.close(targets)});
    }
    result.close_state(final);
  }
  return result;
}

bool is_deterministic(const Automaton& automaton) {
  for (State state = 0; state < automaton.size(); ++state) {
    Label previous = 0;
    for (const Arc& arc : automaton.arcs_of(state)) {
      if (std::exchange(previous, arc.label) == arc.label) return false;
    }
  }
  return true;
}

}  // namespace fst
