// States are merged as soon as they are determinised, depth first. That reads the graph in about
// the order in which it was written, and the whole deterministic automaton is never held.
#include "dix/minimise_entries.h"

#include <algorithm>

#include "automata/determinise.h"
#include "automata/merge.h"

namespace fst::dix {
namespace {

// Most states of the graph need no determinising, and keep their numbers. Subsets come after them.
class LazyDeterminiser {
 public:
  LazyDeterminiser(const Automaton& graph, std::size_t max_work)
      : graph_(graph), subsets_(graph), max_work_(max_work) {}

  State number_of(State state) {
    if (is_plain(state)) return state;
    targets_.assign(1, state);
    return number_of_targets();
  }

  bool expand(State number, std::vector<Arc>& arcs) {
    if (number >= graph_.size()) return expand_subset(number - graph_.size(), arcs);
    const Span<Arc> own = graph_.arcs_of(number);
    count_work(1 + own.size());
    for (const Arc& arc : own) arcs.push_back({arc.label, number_of(arc.target)});
    return graph_.is_final[number];
  }

 private:
  // Whether it has no label 0, and no label twice.
  bool is_plain(State state) const {
    Label previous = 0;
    for (const Arc& arc : graph_.arcs_of(state)) {
      if (std::exchange(previous, arc.label) == arc.label) return false;
    }
    return true;
  }

  State number_of_targets() {
    const std::uint32_t subset = subsets_.close(targets_);
    const Span<State> states = subsets_[subset];
    return states.size() == 1 && is_plain(states[0]) ? states[0] : graph_.size() + subset;
  }

  bool expand_subset(std::uint32_t subset, std::vector<Arc>& arcs) {
    bool final = false;
    moves_.clear();
    for (const State state : subsets_[subset]) {
      final |= graph_.is_final[state];
      for (const Arc& arc : graph_.arcs_of(state)) {
        if (arc.label != 0) moves_.push_back(pack(arc.label, arc.target));
      }
    }
    count_work(subsets_[subset].size() + moves_.size());
    std::sort(moves_.begin(), moves_.end());
    for (auto move = moves_.begin(); move != moves_.end();) {
      const Label label = high_half(*move);
      targets_.clear();
      for (; move != moves_.end() && high_half(*move) == label; ++move)
        targets_.push_back(low_half(*move));
      arcs.push_back({label, targets_.size() == 1 ? number_of(targets_[0]) : number_of_targets()});
    }
    return final;
  }

  void count_work(std::size_t steps) {
    work_ += steps;
    if (work_ > max_work_) throw TooLarge("steps", max_work_);
  }

  const Automaton& graph_;
  Subsets subsets_;
  const std::size_t max_work_;
  std::size_t work_ = 0;
  std::vector<State> targets_;
  std::vector<std::uint64_t> moves_;
};

Merged merged_states(const Automaton& graph, std::size_t max_work) {
  LazyDeterminiser lazy(graph, max_work);
  return merge_bottom_up(lazy.number_of(graph.initial), [&](State state, std::vector<Arc>& arcs) {
    return lazy.expand(state, arcs);
  });
}

}  // namespace

Automaton minimise_entries(const Automaton& graph, std::size_t max_work) {
  return minimise(merged_states(graph, max_work));
}

}  // namespace fst::dix
