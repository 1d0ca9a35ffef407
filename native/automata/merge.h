// Merging equal states depth-first, while an automaton is still being explored.
#pragma once

#include <vector>

#include "automata/automaton.h"

namespace fst {

struct Merged {
  Automaton automaton;  // Minimal, if it is acyclic.
  std::vector<std::uint8_t> reaches_loop;
};

// Gives one class to the states whose arcs lead to the same classes, and drops dead ends. Only the
// arcs of distinct classes are stored.
class Merger {
 public:
  bool is_new(State state) const { return state >= class_of_.size() || class_of_[state] == kNone; }
  void open(State state);
  // Every target has been opened. The arcs are used as scratch space.
  void close(State state, bool final, Arc* first, Arc* last);
  Merged finish(State initial) &&;

 private:
  // An open state has no class yet, so it stands for itself. kAwaited marks one that a loop has
  // come back to.
  static constexpr State kOpen = 1u << 31, kAwaited = 1u << 30, kDead = kNone - 1;

  State find_class(Span<Arc> arcs, bool final);
  void resolve_loops();

  Merged merged_;
  HashIndex classes_;
  std::vector<State> class_of_;
  std::vector<State> unresolved_;    // The classes with an arc to a state that was open.
  std::vector<State> first_parent_;  // For each class, the first whose only arc leads to it.
  std::size_t awaited_ = 0;
};

// `expand(state, arcs)` appends a state's arcs, in label order with no label 0 and none twice, and
// says if it is final. It may number states as it meets them. It is called once for each.
template <class Expand>
Merged merge_bottom_up(State initial, Expand expand) {
  struct Frame {
    State state;
    std::size_t first, next;  // Its arcs run from `first` to the end of `arcs`.
    bool final;
  };
  std::vector<Frame> stack;
  std::vector<Arc> arcs;
  Merger merger;
  const auto enter = [&](State state) {
    check_size(state, arcs.size());
    merger.open(state);
    const std::size_t first = arcs.size();
    stack.push_back({state, first, first, expand(state, arcs)});
  };
  enter(initial);
  while (!stack.empty()) {
    Frame& top = stack.back();
    const auto next = std::find_if(arcs.begin() + top.next, arcs.end(),
                                   [&](Arc arc) { return merger.is_new(arc.target); });
    top.next = next - arcs.begin();
    if (next != arcs.end()) {
      enter(next->target);
    } else {
      merger.close(top.state, top.final, arcs.data() + top.first, arcs.data() + arcs.size());
      arcs.resize(top.first);
      stack.pop_back();
    }
  }
  return std::move(merger).finish(initial);
}

// Finishes the job: the minimal automaton, in lt-comp's numbering. Defined in minimise.cc.
Automaton minimise(Merged merged);

}  // namespace fst
