#include "twol/language.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace fst::hfst::twol {

// The coarsest classes of pairs that keep apart all that some languages do.
class Algebra::Classes {
 public:
  explicit Classes(Algebra& algebra) : class_of(algebra.pair_count_, 0), work_(algebra.work_) {}

  template <class Key>
  Classes& split_by(Key key_of) {
    work_.spend(4 * class_of.size());
    KeyInterner keys;
    examples.clear();
    for (PairId pair = 0; pair < class_of.size(); ++pair) {
      class_of[pair] = static_cast<Class>(keys.intern(pack(class_of[pair], key_of(pair))));
      if (class_of[pair] == examples.size()) examples.push_back(pair);
    }
    return *this;
  }
  Classes& split(const Language& language) {
    return split_by([&](PairId pair) { return language.class_of[pair]; });
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(examples.size()); }
  // The language's own column for each class.
  std::vector<Class> columns_in(const Language& language) const {
    std::vector<Class> columns;
    for (const PairId pair : examples) columns.push_back(language.class_of[pair]);
    return columns;
  }
  Language without_states() const { return {class_of, size(), {}, {}, kNone}; }

  std::vector<Class> class_of;
  std::vector<PairId> examples{0};  // One pair of each class.

 private:
  Allowance& work_;
};

// Copies of languages, joined by jumps that read nothing. It starts in state 0.
class Algebra::Nfa {
 public:
  Nfa(Algebra& algebra, Classes classes) : classes(std::move(classes)), algebra_(algebra) {}

  State add_states(std::size_t count) {
    const State first = size();
    algebra_.check_size(first + count, classes.size());
    algebra_.work_.spend(count * classes.size());
    jumps.resize(first + count);
    is_final.resize(first + count);
    table.resize(jumps.size() * classes.size(), kNone);
    return first;
  }

  // Returns the number of its state 0. None of the new states is final.
  State add_copy(const Language& language) {
    const State first = add_states(language.size());
    const std::vector<Class> columns = classes.columns_in(language);
    for (State state = 0; state < language.size(); ++state) {
      for (Class column = 0; column < columns.size(); ++column) {
        const State target = language.row(state)[columns[column]];
        if (target != language.dead) cell(first + state, column) = first + target;
      }
    }
    return first;
  }
  State add_accepting_copy(const Language& language) {
    const State first = add_copy(language);
    std::copy(language.is_final.begin(), language.is_final.end(), is_final.begin() + first);
    return first;
  }
  // A copy whose strings lead on to `exit`.
  State add_copy_before(const Language& language, State exit) {
    const State first = add_copy(language);
    for (State state = 0; state < language.size(); ++state) {
      if (language.is_final[state]) jumps[first + state].push_back(exit);
    }
    return first;
  }
  // Returns the state in which a string of `language` ends, if it starts in `from`.
  State append(State from, const Language& language) {
    const State exit = add_states(1);
    add_jump(from, add_copy_before(language, exit));
    return exit;
  }
  void add_jump(State from, State to) { jumps[from].push_back(to); }

  State size() const { return static_cast<State>(jumps.size()); }
  State& cell(State state, Class column) {
    return table[std::size_t{state} * classes.size() + column];
  }
  const State* row(State state) const { return &table[std::size_t{state} * classes.size()]; }

  // For each state, whether it accepts every string that any state does.
  std::vector<std::uint8_t> accepting_everything() const {
    std::vector<std::uint8_t> is_read(classes.size()), accepts_all(size());
    for (State state = 0; state < size(); ++state) {
      for (Class column = 0; column < classes.size(); ++column)
        is_read[column] |= row(state)[column] != kNone;
    }
    const auto jumps_to_end = [&](State target) { return is_final[target]; };
    for (State state = 0; state < size(); ++state) {
      bool all =
          is_final[state] || std::any_of(jumps[state].begin(), jumps[state].end(), jumps_to_end);
      for (Class column = 0; all && column < classes.size(); ++column)
        all = !is_read[column] || row(state)[column] == state;
      accepts_all[state] = all;
    }
    return accepts_all;
  }

  const Classes classes;
  std::vector<State> table;  // kNone where there is no arc.
  std::vector<std::vector<State>> jumps;
  std::vector<std::uint8_t> is_final;

 private:
  Algebra& algebra_;
};

Algebra::Algebra(PairId pair_count, const Limits& limits)
    : pair_count_(pair_count),
      max_states_(limits.states),
      max_cells_(limits.arcs),
      work_("steps of work", limits.work) {}

void Algebra::check_size(std::size_t states, std::size_t classes) const {
  if (states > max_states_) throw PastLimit{"states", max_states_};
  if (states * classes > max_cells_) throw PastLimit{"arcs", max_cells_};
}

Language Algebra::nothing() { return {std::vector<Class>(pair_count_), 1, {0}, {false}, 0}; }

Language Algebra::empty_string() {
  return {std::vector<Class>(pair_count_), 1, {1, 1}, {true, false}, 1};
}

Language Algebra::one_of(const std::vector<PairId>& pairs) {
  if (pairs.empty()) return nothing();
  work_.spend(pair_count_);
  Language language{
      std::vector<Class>(pair_count_), 2, {2, 1, 2, 2, 2, 2}, {false, true, false}, 2};
  for (const PairId pair : pairs) language.class_of[pair] = 1;
  return language;
}

Language Algebra::unite(const Language& left, const Language& right) {
  return product(left, right, 0b1110);
}
Language Algebra::intersect(const Language& left, const Language& right) {
  return product(left, right, 0b1000);
}
Language Algebra::subtract(const Language& left, const Language& right) {
  return product(left, right, 0b0100);
}

Language Algebra::product(const Language& left, const Language& right, unsigned finality) {
  const Classes classes = Classes(*this).split(left).split(right);
  const std::vector<Class> in_left = classes.columns_in(left), in_right = classes.columns_in(right);
  const bool needs_left = !(finality & 0b0011), needs_right = !(finality & 0b0101);
  Language result = classes.without_states();
  KeyInterner states;
  states.intern(pack(0, 0));
  for (State state = 0; state < states.size(); ++state) {
    check_size(states.size(), classes.size());
    work_.spend(4 * classes.size());
    const State first = high_half(states[state]), second = low_half(states[state]);
    result.is_final.push_back(finality >> (2 * left.is_final[first] + right.is_final[second]) & 1);
    for (Class column = 0; column < classes.size(); ++column) {
      State to_first = left.row(first)[in_left[column]];
      State to_second = right.row(second)[in_right[column]];
      // One dead state will do.
      if (needs_left && to_first == left.dead) to_second = 0;
      if (needs_right && to_second == right.dead) to_first = 0;
      result.table.push_back(states.intern(pack(to_first, to_second)));
    }
  }
  return minimise(std::move(result));
}

std::vector<PairId> Algebra::common_string(const Language& left, const Language& right,
                                           const std::vector<PairId>& order) {
  const Classes classes = Classes(*this).split(left).split(right);
  std::vector<PairId> choices;
  std::vector<std::uint8_t> is_chosen(classes.size());
  for (const PairId pair : order) {
    if (!std::exchange(is_chosen[classes.class_of[pair]], true)) choices.push_back(pair);
  }
  KeyInterner states;
  states.intern(pack(0, 0));
  std::vector<std::pair<State, PairId>> came_by(1);
  for (State state = 0; state < states.size(); ++state) {
    check_size(states.size(), 1);
    work_.spend(4 * choices.size());
    const State first = high_half(states[state]), second = low_half(states[state]);
    if (left.is_final[first] && right.is_final[second]) {
      std::vector<PairId> backwards;
      for (State at = state; at != 0; at = came_by[at].first)
        backwards.push_back(came_by[at].second);
      return {backwards.rbegin(), backwards.rend()};
    }
    for (const PairId pair : choices) {
      const State to_first = left.next(first, pair), to_second = right.next(second, pair);
      if (to_first == left.dead || to_second == right.dead) continue;
      if (states.intern(pack(to_first, to_second)) == came_by.size())
        came_by.push_back({state, pair});
    }
  }
  return {};
}

Language Algebra::concatenate(const std::vector<const Language*>& parts) {
  Classes classes(*this);
  for (const Language* part : parts) classes.split(*part);
  Nfa nfa(*this, std::move(classes));
  State end = nfa.add_states(1);
  for (const Language* part : parts) end = nfa.append(end, *part);
  nfa.is_final[end] = true;
  return determinise(nfa);
}

Language Algebra::repeat(const Language& language, std::uint32_t fewest, std::uint32_t most) {
  Nfa nfa(*this, Classes(*this).split(language));
  State end = nfa.add_states(1);
  for (std::uint32_t count = 0; count < (most == kNone ? fewest : most); ++count) {
    nfa.is_final[end] = count >= fewest;
    end = nfa.append(end, language);
  }
  nfa.is_final[end] = true;
  if (most == kNone) nfa.add_jump(end, nfa.add_copy_before(language, end));
  return determinise(nfa);
}

Language Algebra::ignore(const Language& language, const Language& ignored) {
  Nfa nfa(*this, Classes(*this).split(language).split(ignored));
  nfa.add_accepting_copy(language);
  for (State state = 0; state < language.size(); ++state) {
    if (state != language.dead) nfa.add_jump(state, nfa.add_copy_before(ignored, state));
  }
  return determinise(nfa);
}

Language Algebra::replace(const Language& language, PairId pair, const Language& replacement) {
  const auto is_replaced = [&](PairId other) { return other == pair; };
  Nfa nfa(*this, Classes(*this).split(language).split(replacement).split_by(is_replaced));
  nfa.add_accepting_copy(language);
  std::vector<State> copy_before(language.size(), kNone);
  for (State state = 0; state < language.size(); ++state) {
    const State target = std::exchange(nfa.cell(state, nfa.classes.class_of[pair]), kNone);
    if (target == kNone) continue;
    if (copy_before[target] == kNone)
      copy_before[target] = nfa.add_copy_before(replacement, target);
    nfa.add_jump(state, copy_before[target]);
  }
  return determinise(nfa);
}

Language Algebra::vary(const Language& language, const std::vector<std::uint32_t>& group_of,
                       std::uint32_t optional_group) {
  Nfa nfa(*this,
          Classes(*this).split(language).split_by([&](PairId pair) { return group_of[pair]; }));
  const std::vector<PairId>& examples = nfa.classes.examples;
  nfa.add_states(language.size());
  std::copy(language.is_final.begin(), language.is_final.end(), nfa.is_final.begin());
  for (State state = 0; state < language.size(); ++state) {
    // One group may lead to several states, so each target gets a row of its own.
    std::map<State, KeyInterner> groups_to;
    for (const PairId pair : examples) {
      const State target = language.next(state, pair);
      if (target != language.dead) groups_to[target].intern(group_of[pair]);
    }
    for (const auto& [target, groups] : groups_to) {
      const State row = nfa.add_states(1);
      nfa.add_jump(state, row);
      if (groups.find(optional_group) != kNone) nfa.add_jump(state, target);
      for (Class column = 0; column < examples.size(); ++column) {
        if (groups.find(group_of[examples[column]]) != kNone) nfa.cell(row, column) = target;
      }
    }
  }
  return determinise(nfa);
}

Language Algebra::determinise(const Nfa& nfa) {
  const std::vector<std::uint8_t> accepts_all = nfa.accepting_everything();
  SequenceInterner<State> subsets;
  std::vector<State> members, reached;
  std::vector<std::uint8_t> is_reached(nfa.size());
  const auto reach = [&](State state) {
    if (state != kNone && !std::exchange(is_reached[state], true)) reached.push_back(state);
  };
  const auto close_subset = [&] {
    for (std::size_t i = 0; i < reached.size(); ++i) {
      for (const State target : nfa.jumps[reached[i]]) reach(target);
    }
    work_.spend(4 + 4 * reached.size());
    for (const State state : reached) is_reached[state] = false;
    const auto best = std::find_if(reached.begin(), reached.end(),
                                   [&](State state) { return accepts_all[state]; });
    if (best != reached.end()) {
      // The others add nothing, but it may need a jump to be final.
      const State kept = *best;
      reached = nfa.jumps[kept];
      reached.push_back(kept);
    }
    std::sort(reached.begin(), reached.end());
    const State subset = subsets.intern(reached);
    reached.clear();
    return subset;
  };

  Language result = nfa.classes.without_states();
  reach(0);
  close_subset();
  for (State subset = 0; subset < subsets.size(); ++subset) {
    check_size(subsets.size(), result.class_count);
    if (subsets.item_count() > max_cells_) throw PastLimit{"arcs", max_cells_};
    members.assign(subsets[subset].begin(), subsets[subset].end());
    work_.spend(members.size() * result.class_count);
    result.is_final.push_back(std::any_of(members.begin(), members.end(),
                                          [&](State state) { return nfa.is_final[state]; }));
    for (Class column = 0; column < result.class_count; ++column) {
      for (const State state : members) reach(nfa.row(state)[column]);
      result.table.push_back(close_subset());
    }
  }
  return minimise(std::move(result));
}

// Moore's algorithm. Its rounds are as many as a context is long, which is a handful.
Language Algebra::minimise(Language language) {
  const std::uint32_t width = language.class_count;
  std::vector<State> block(language.is_final.begin(), language.is_final.end());
  std::vector<State> refined(language.size()), examples;
  for (std::size_t before = 0; before == 0 || examples.size() != before;) {
    before = std::max<std::size_t>(examples.size(), 1);
    work_.spend(language.table.size() + 4 * language.size());
    examples.clear();
    HashIndex index;
    for (State state = 0; state < language.size(); ++state) {
      const State* row = language.row(state);
      Hasher hasher;
      hasher.add(block[state]);
      for (Class column = 0; column < width; ++column) hasher.add(block[row[column]]);
      refined[state] = index.intern(hasher.hash(), [&](State known) {
        const State other = examples[known];
        return block[other] == block[state] &&
               std::equal(row, row + width, language.row(other),
                          [&](State a, State b) { return block[a] == block[b]; });
      });
      if (refined[state] == examples.size()) examples.push_back(state);
    }
    block.swap(refined);
  }

  Language result{std::move(language.class_of), width, {}, {}, kNone};
  for (const State state : examples) {
    bool is_dead = !language.is_final[state];
    for (Class column = 0; column < width; ++column) {
      result.table.push_back(block[language.row(state)[column]]);
      is_dead &= result.table.back() == block[state];
    }
    if (is_dead) result.dead = block[state];
    result.is_final.push_back(language.is_final[state]);
  }
  merge_columns(result);
  return result;
}

void Algebra::merge_columns(Language& language) {
  std::vector<Hasher> hashers(language.class_count);
  for (State state = 0; state < language.size(); ++state) {
    for (Class column = 0; column < language.class_count; ++column)
      hashers[column].add(language.row(state)[column]);
  }
  HashIndex index;
  std::vector<Class> kept, merged;
  for (Class column = 0; column < language.class_count; ++column) {
    merged.push_back(static_cast<Class>(index.intern(hashers[column].hash(), [&](auto known) {
      for (State state = 0; state < language.size(); ++state) {
        if (language.row(state)[kept[known]] != language.row(state)[column]) return false;
      }
      return true;
    })));
    if (merged.back() == kept.size()) kept.push_back(column);
  }
  std::vector<State> table;
  table.reserve(language.size() * kept.size());
  for (State state = 0; state < language.size(); ++state) {
    for (const Class column : kept) table.push_back(language.row(state)[column]);
  }
  language.table = std::move(table);
  language.class_count = static_cast<std::uint32_t>(kept.size());
  for (Class& column : language.class_of) column = merged[column];
}

}  // namespace fst::hfst::twol
