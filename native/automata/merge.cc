#include "automata/merge.h"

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

  class_of_[state] = first == end && !final ? kDead : find_class({first, end}, final);
  if (class_of_[state] == result.size()) {
    if (has_open) unresolved_.push_back(result.size());
    result.arcs.insert(result.arcs.end(), first, end);
    result.close_state(final);
    merged_.reaches_loop.push_back(loops);
    first_parent_.push_back(kNone);
  }
  if (awaited_ == 0) resolve_loops();
}

State Merger::find_class(Span<Arc> arcs, bool final) {
  const auto is_same = [&](State known) {
    const Span<Arc> theirs = merged_.automaton.arcs_of(known);
    return merged_.automaton.is_final[known] == final &&
           std::equal(arcs.begin(), arcs.end(), theirs.begin(), theirs.end());
  };
  // Most states are links in a chain, and finding them through their target saves a cache miss.
  if (arcs.size() == 1 && !(arcs[0].target & kOpen)) {
    State& parent = first_parent_[arcs[0].target];
    if (parent == kNone) return parent = classes_.reserve();
    if (is_same(parent)) return parent;
  }
  return classes_.intern(hash_of(arcs), is_same);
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
