// Hopcroft's partition refinement, splitting by all labels of a block at once.
#include "refine.h"

#include "grouping.h"

namespace fst {
namespace {

// Blocks of items, each a run in one array with its marked items at the front.
class Partition {
 public:
  Partition(std::vector<std::uint32_t> block_of, std::uint32_t blocks)
      : block_of_(std::move(block_of)), place_(block_of_.size()) {
    Grouping groups(block_of_.size(), blocks, [&](auto item) { return block_of_[item]; });
    for (std::uint32_t b = 0; b < blocks; ++b) blocks_.push_back({groups.starts[b], groups.starts[b + 1], 0});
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
      for (auto at = part.begin; at < part.end; ++at) block_of_[items_[at]] = static_cast<std::uint32_t>(size());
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

}  // namespace

std::vector<State> refine(const Automaton& dfa, const std::vector<std::uint8_t>& unsettled) {
  // To begin with, states are alike if they differ only in which unsettled states they lead to.
  SequenceInterner<std::uint64_t> outlines;
  std::vector<std::uint64_t> outline, moves;
  std::vector<std::uint32_t> block_of(dfa.size());
  std::vector<State> targets;
  for (State state = 0; state < dfa.size(); ++state) {
    outline.clear();
    if (unsettled[state]) {
      outline.push_back(dfa.is_final[state]);
      for (const Arc& arc : dfa.arcs_of(state)) {
        outline.push_back(pack(arc.label, unsettled[arc.target] ? kNone : arc.target));
        if (!unsettled[arc.target]) continue;
        moves.push_back(pack(arc.label, state));
        targets.push_back(arc.target);
      }
    }
    block_of[state] = outlines.intern(outline);
  }
  Partition partition(std::move(block_of), outlines.size());
  const Grouping incoming(moves.size(), dfa.size(), [&](auto move) { return targets[move]; });

  std::vector<std::uint64_t> entering;
  for (std::size_t block = 0; block < partition.size(); ++block) {
    entering.clear();
    for (const State state : partition[block]) {
      for (const auto move : incoming[state]) {
        if (!partition.is_alone(low_half(moves[move]))) entering.push_back(moves[move]);
      }
    }
    std::sort(entering.begin(), entering.end());
    for (std::size_t i = 0; i < entering.size(); ++i) {
      if (i > 0 && high_half(entering[i]) != high_half(entering[i - 1])) partition.split_marked();
      partition.mark(low_half(entering[i]));
    }
    partition.split_marked();
  }

  std::vector<State> chosen(dfa.size());
  for (State state = 0; state < dfa.size(); ++state) {
    chosen[state] = unsettled[state] ? partition.first_beside(state) : state;
  }
  return chosen;
}

}  // namespace fst
