// Hopcroft's partition refinement, splitting by all labels of a block at once.
#include "automata/refine.h"

#include "automata/grouping.h"

namespace fst {
namespace {

// Blocks of items, each a run in one array with its marked items at the front.
class Partition {
 public:
  Partition(std::vector<std::uint32_t> block_of, std::uint32_t blocks)
      : block_of_(std::move(block_of)), place_(block_of_.size()) {
    Grouping groups(block_of_.size(), blocks, [&](auto item) { return block_of_[item]; });
    for (std::uint32_t b = 0; b < blocks; ++b)
      blocks_.push_back({groups.starts[b], groups.starts[b + 1], 0});
    items_ = std::move(groups.order);
    for (std::uint32_t at = 0; at < items_.size(); ++at) place_[items_[at]] = at;
  }

  std::size_t size() const { return blocks_.size(); }
  Span<std::uint32_t> operator[](std::size_t block) const {
    return {items_.data() + blocks_[block].begin, items_.data() + blocks_[block].end};
  }
  std::uint32_t first_beside(std::uint32_t item) const { return (*this)[block_of_[item]][0]; }
  bool is_alone(std::uint32_t item) const { return (*this)[block_of_[item]].size() == 1; }

  // At most once for an item between splits.
  void mark(std::uint32_t item) {
    Block& block = blocks_[block_of_[item]];
    if (block.marked == 0) touched_.push_back(block_of_[item]);
    const std::uint32_t front = block.begin + block.marked++, displaced = items_[front];
    std::swap(items_[front], items_[place_[item]]);
    std::swap(place_[displaced], place_[item]);
  }

  // The smaller part of each split block becomes a new last block, so it alone needs another visit.
  void split_marked() {
    for (const std::uint32_t number : touched_) {
      Block& block = blocks_[number];
      const std::uint32_t middle = block.begin + std::exchange(block.marked, 0);
      if (middle == block.end) continue;
      const Block part = middle - block.begin <= block.end - middle
                             ? Block{std::exchange(block.begin, middle), middle, 0}
                             : Block{middle, std::exchange(block.end, middle), 0};
      for (auto at = part.begin; at < part.end; ++at)
        block_of_[items_[at]] = static_cast<std::uint32_t>(size());
      blocks_.push_back(part);
    }
    touched_.clear();
  }

 private:
  struct Block {
    std::uint32_t begin, end, marked;
  };
  std::vector<std::uint32_t> block_of_, place_, items_, touched_;
  std::vector<Block> blocks_;
};

// To begin with, states are alike if they differ only in which unsettled states they lead to.
Partition by_outline(const Automaton& dfa, const std::vector<std::uint8_t>& unsettled) {
  const auto outline = [&](Arc arc) {
    return pack(arc.label, unsettled[arc.target] ? kNone : arc.target);
  };
  HashIndex outlines;
  std::vector<State> examples;
  std::vector<std::uint32_t> block_of(dfa.size());
  for (State state = 0; state < dfa.size(); ++state) {
    const Span<Arc> arcs = dfa.arcs_of(state);
    Hasher hasher;
    for (const Arc& arc : arcs) hasher.add(outline(arc));
    block_of[state] = outlines.intern(hasher.hash(), [&](std::uint32_t block) {
      const Span<Arc> others = dfa.arcs_of(examples[block]);
      return dfa.is_final[state] == dfa.is_final[examples[block]] &&
             std::equal(arcs.begin(), arcs.end(), others.begin(), others.end(),
                        [&](Arc a, Arc b) { return outline(a) == outline(b); });
    });
    if (block_of[state] == examples.size()) examples.push_back(state);
  }
  return Partition(std::move(block_of), static_cast<std::uint32_t>(examples.size()));
}

// The arcs that can still tell states apart, turned round. Each state's are in no order.
Automaton reversed(const Automaton& dfa, const std::vector<std::uint8_t>& unsettled,
                   const Partition& partition) {
  const auto for_each_arc = [&](auto visit) {
    for (State state = 0; state < dfa.size(); ++state) {
      if (partition.is_alone(state)) continue;
      for (const Arc& arc : dfa.arcs_of(state)) {
        if (unsettled[arc.target]) visit(state, arc);
      }
    }
  };
  Automaton back;
  back.first_arc.resize(dfa.size() + 1);
  for_each_arc([&](State, Arc arc) { ++back.first_arc[arc.target]; });
  std::partial_sum(back.first_arc.begin(), back.first_arc.end(), back.first_arc.begin());
  back.arcs.resize(back.first_arc.back());
  for_each_arc([&](State source, Arc arc) {
    back.arcs[--back.first_arc[arc.target]] = {arc.label, source};
  });
  return back;
}

}  // namespace

std::vector<State> refine(const Automaton& dfa, const std::vector<std::uint8_t>& unsettled) {
  Partition partition = by_outline(dfa, unsettled);
  const Automaton back = reversed(dfa, unsettled, partition);

  std::vector<std::vector<State>> sources;  // By label, of the arcs that enter the block.
  std::vector<Label> labels;
  for (std::size_t block = 0; block < partition.size(); ++block) {
    for (const State state : partition[block]) {
      for (const auto [label, source] : back.arcs_of(state)) {
        if (partition.is_alone(source)) continue;
        if (label >= sources.size()) sources.resize(label + std::size_t{1});
        if (sources[label].empty()) labels.push_back(label);
        sources[label].push_back(source);
      }
    }
    for (const Label label : labels) {
      for (const State source : sources[label]) partition.mark(source);
      partition.split_marked();
      sources[label].clear();
    }
    labels.clear();
  }

  std::vector<State> chosen(dfa.size());
  for (State state = 0; state < dfa.size(); ++state) {
    chosen[state] = unsettled[state] ? partition.first_beside(state) : state;
  }
  return chosen;
}

}  // namespace fst
