#include "trim/share_arcs.h"

#include <map>

namespace fst {
namespace {

// A state with fewer arcs has too little to share.
constexpr std::size_t kFewestArcs = 16;
// Every part is one more path for lt-proc to follow, so it must be worth having.
constexpr std::size_t kFewestCells = 3, kFewestUsers = 3;

// The number of a cell: all the arcs of a state that read one input class.
using Cell = std::uint32_t;

class Sharer {
 public:
  Sharer(const Automaton& dfa, const std::vector<std::uint32_t>& class_of_label)
      : dfa_(dfa),
        class_of_label_(class_of_label),
        by_class_(*std::max_element(class_of_label.begin(), class_of_label.end()) + 1),
        entering_(dfa.size()),
        split_of_(dfa.size(), kNone) {
    for (const Arc& arc : dfa.arcs) ++entering_[arc.target];
  }

  Automaton run() && {
    for (State state = 0; state < dfa_.size(); ++state) {
      const std::size_t arcs = dfa_.arcs_of(state).size();
      if (state != dfa_.initial && arcs >= kFewestArcs && entering_[state] < arcs) cut_up(state);
    }
    for (Split& split : splits_) set_rare_cells_aside(split);
    // First all the common cells of a state as one part; for those left, ever narrower blocks.
    std::size_t block = 1;
    while (block < by_class_.size()) block *= 2;
    for (; block >= kFewestCells; block /= 2) share_blocks(block);
    return assemble();
  }

 private:
  struct Split {
    State state;
    std::vector<Cell> common;  // In class order: those that may yet go into a shared part.
    std::vector<Cell> own = {};
    std::vector<std::uint32_t> parts = {};
  };

  std::uint32_t class_of(Cell cell) const { return class_of_label_[high_half(cells_[cell][0])]; }

  void cut_up(State state) {
    std::vector<std::uint32_t> classes;
    for (const Arc& arc : dfa_.arcs_of(state)) {
      auto& arcs = by_class_[class_of_label_[arc.label]];
      if (arcs.empty()) classes.push_back(class_of_label_[arc.label]);
      arcs.push_back(pack(arc.label, arc.target));
    }
    std::sort(classes.begin(), classes.end());
    for (std::uint32_t& number : classes) {
      auto& arcs = by_class_[number];
      number = cells_.intern(arcs);
      arcs.clear();
      cell_users_.resize(cells_.size());
      ++cell_users_[number];
    }
    splits_.push_back({state, std::move(classes)});
  }

  // A cell that is much rarer than its state's others belongs to a word, not to the expression.
  void set_rare_cells_aside(Split& split) {
    std::vector<std::uint32_t> users;
    for (const Cell cell : split.common) users.push_back(cell_users_[cell]);
    const auto median = users.begin() + users.size() / 2;
    std::nth_element(users.begin(), median, users.end());
    const auto rare =
        std::stable_partition(split.common.begin(), split.common.end(),
                              [&](Cell cell) { return 4 * cell_users_[cell] >= *median; });
    split.own.assign(rare, split.common.end());
    split.common.erase(rare, split.common.end());
  }

  // Makes a part of each run of cells, within `block` neighbouring classes, that enough states
  // have.
  void share_blocks(std::size_t block) {
    const auto for_each_run = [&](const std::vector<Cell>& cells, auto visit) {
      const Cell* const end = cells.data() + cells.size();
      for (const Cell *first = cells.data(), *last; first != end; first = last) {
        const std::size_t bound = (class_of(*first) / block + 1) * block;
        last = std::partition_point(first, end, [&](Cell cell) { return class_of(cell) < bound; });
        visit(Span<Cell>{first, last});
      }
    };
    SequenceInterner<Cell> runs;
    std::vector<std::uint32_t> run_numbers, users;
    for (const Split& split : splits_) {
      for_each_run(split.common, [&](Span<Cell> run) {
        run_numbers.push_back(runs.intern(run));
        users.resize(runs.size());
        ++users[run_numbers.back()];
      });
    }
    auto number = run_numbers.begin();
    for (Split& split : splits_) {
      std::vector<Cell> left;
      for_each_run(split.common, [&](Span<Cell> run) {
        if (users[*number++] >= kFewestUsers && run.size() >= kFewestCells) {
          split.parts.push_back(parts_.intern(run));
        } else {
          left.insert(left.end(), run.begin(), run.end());
        }
      });
      split.common = std::move(left);
    }
  }

  // Whether it saves more arcs than the arcs into the state multiply by.
  bool is_worthwhile(const Split& split) const {
    std::size_t kept = 0;
    for (const Cell cell : split.own) kept += cells_[cell].size();
    return kept + entering_[split.state] * split.parts.size() < dfa_.arcs_of(split.state).size();
  }

  // A split state keeps its number for its own part. The shared parts come after all the states.
  Automaton assemble() {
    for (std::uint32_t number = 0; number < splits_.size(); ++number) {
      Split& split = splits_[number];
      split.own.insert(split.own.end(), split.common.begin(), split.common.end());
      if (is_worthwhile(split)) split_of_[split.state] = number;
    }
    result_.initial = dfa_.initial;
    for (State state = 0; state < dfa_.size(); ++state) {
      if (split_of_[state] == kNone) {
        for (const Arc& arc : dfa_.arcs_of(state)) add_arcs(arc);
      } else {
        add_cells(span_of(splits_[split_of_[state]].own));
      }
      result_.close_state(dfa_.is_final[state]);
    }
    for (std::uint32_t part = 0; part < parts_.size(); ++part) {
      add_cells(parts_[part]);
      result_.close_state(false);
    }
    return number_breadth_first(result_);
  }

  void add_cells(Span<Cell> cells) {
    std::vector<std::uint64_t> arcs;
    for (const Cell cell : cells) arcs.insert(arcs.end(), cells_[cell].begin(), cells_[cell].end());
    std::sort(arcs.begin(), arcs.end());
    for (const std::uint64_t arc : arcs) add_arcs({high_half(arc), low_half(arc)});
  }

  void add_arcs(Arc arc) {
    if (split_of_[arc.target] == kNone) return result_.arcs.push_back(arc);
    const Split& split = splits_[split_of_[arc.target]];
    if (!split.own.empty() || dfa_.is_final[arc.target]) result_.arcs.push_back(arc);
    for (const std::uint32_t part : split.parts)
      result_.arcs.push_back({arc.label, dfa_.size() + part});
  }

  const Automaton& dfa_;
  const std::vector<std::uint32_t>& class_of_label_;
  std::vector<std::vector<std::uint64_t>> by_class_;  // Scratch space for one state's arcs.
  std::vector<std::uint32_t> entering_, split_of_, cell_users_;
  SequenceInterner<std::uint64_t> cells_;
  SequenceInterner<Cell> parts_;
  std::vector<Split> splits_;
  Automaton result_;
};

}  // namespace

std::vector<std::uint32_t> input_classes(const Alphabet& alphabet, const LowerCase& lower_case) {
  std::vector<std::uint32_t> classes;
  std::map<std::uint32_t, std::uint32_t> numbers;
  for (Label label = 0; label < alphabet.label_count(); ++label) {
    const Symbol input = alphabet.pair(label).input;
    classes.push_back(input > 0 ? lower_case(static_cast<char32_t>(input)) : 0);
    numbers[classes.back()];
  }
  std::uint32_t next = 0;
  for (auto& [letter, number] : numbers) number = next++;
  for (std::uint32_t& letter : classes) letter = numbers[letter];
  return classes;
}

Automaton share_arcs(const Automaton& dfa, const std::vector<std::uint32_t>& class_of_label) {
  return Sharer(dfa, class_of_label).run();
}

}  // namespace fst
