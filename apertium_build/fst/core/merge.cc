#include "merge.h"

namespace fst {
namespace {

std::uint32_t hash_of(Span<Arc> arcs) {
  Hasher hasher;
  for (const Arc& arc : arcs) hasher.add(pack(arc.label, arc.target));
  return hasher.hash();
}

}  // namespace

void Merger::open(State state) {
  if (state >= class_of_.size()) class_of_.resize(state + state / 2 + 1, kNone);
  class_of_[state] = state | kOpen;
}

void Merger::close(State state, bool final, Arc* first, Arc* last) {
  Automaton& result = merged_.automaton;
  bool loops = false, has_open = false;
  Arc* end = first;
  for (const Arc arc : Span<Arc>{first, last}) {
    State& target = class_of_[arc.target];
    if (target == kDead) continue;
    if (target & kOpen) {
      awaited_ += !(target & kAwaited);
      target |= kAwaited;
      has_open = true;
    }
    loops = loops || has_open || merged_.reaches_loop[target];
    *end++ = {arc.label, target};
  }
  awaited_ -= (class_of_[state] & kAwaited) != 0;

  const auto is_same = [&](State known) {
    const Span<Arc> theirs = result.arcs_of(known);
    return result.is_final[known] == final && std::equal(first, end, theirs.begin(), theirs.end());
  };
  class_of_[state] = first == end && !final ? kDead : classes_.intern(hash_of({first, end}), is_same);
  if (class_of_[state] == result.size()) {
    if (has_open) unresolved_.push_back(result.size());
    result.arcs.insert(result.arcs.end(), first, end);
    result.close_state(final);
    merged_.reaches_loop.push_back(loops);
  }
  if (awaited_ == 0) resolve_loops();
}

// Done early, so that a state which only leads into a loop can merge with a state of that loop.
void Merger::resolve_loops() {
  Automaton& result = merged_.automaton;
  for (const State state : unresolved_) {
    for (auto at = result.first_arc[state]; at < result.first_arc[state + 1]; ++at) {
      State& target = result.arcs[at].target;
      if (target & kOpen) target = class_of_[target & ~(kOpen | kAwaited)];
    }
    classes_.refile(hash_of(result.arcs_of(state)), state);
  }
  unresolved_.clear();
}

Merged Merger::finish(State initial) && {
  if (class_of_[initial] == kDead) return {Builder().build(), {false}};
  merged_.automaton.initial = class_of_[initial];
  return std::move(merged_);
}

}  // namespace fst
