// Following a lexicon's entries from one sublexicon to the next.
#include <deque>

#include "lexc/lexc.h"

namespace fst::hfst::lexc {

std::vector<Fault> link_faults(const Lexicon& lexicon, bool align) {
  std::vector<Fault> faults;
  std::vector<std::uint8_t> used(lexicon.sublexicons.size()), flags;
  for (const std::string& name : lexicon.symbols.names()) flags.push_back(is_flag(name));
  used[kEnd] = used[lexicon.first] = used[lexicon.root] = 1;
  std::vector<std::pair<Sym, Sym>> pairs;
  for (const Entry& entry : lexicon.entries) {
    used[entry.continuation] = 1;
    if (!lexicon.is_defined(entry.continuation)) {
      const bool lower_is_missing = entry.is_pair && entry.lower == entry.end;
      faults.push_back({"undefined-lexicon", entry.place,
                        lexicon.sublexicons[entry.continuation].name, lower_is_missing ? ":" : ""});
    }
    const auto text = lexicon.text.begin();
    if (!entry.is_pair || std::none_of(text + entry.upper, text + entry.end,
                                       [&](Sym symbol) { return flags[symbol]; }))
      continue;
    pair_up(lexicon, entry, align, pairs);
    for (const auto& [input, output] : pairs) {
      if (input == output || (!flags[input] && !flags[output])) continue;
      faults.push_back(
          {"one-sided-flag", entry.place, lexicon.symbols[flags[input] ? input : output], ""});
      break;
    }
  }
  for (std::uint32_t number = 0; number < used.size(); ++number) {
    const Sublexicon& sublexicon = lexicon.sublexicons[number];
    if (!used[number] && lexicon.is_defined(number))
      faults.push_back({"unused-lexicon", sublexicon.place, sublexicon.name, ""});
  }
  return faults;
}

std::vector<std::uint8_t> live_entries(const Lexicon& lexicon) {
  const auto leading_to = [&](std::uint32_t goal, bool backwards) {
    Builder builder;
    builder.add_states(static_cast<State>(lexicon.sublexicons.size()) - 1);
    std::pair<State, State> last{kNone, kNone};
    for (const Entry& entry : lexicon.entries) {
      std::pair link(entry.sublexicon, entry.continuation);
      if (backwards) std::swap(link.first, link.second);
      if (std::exchange(last, link) != link) builder.add_arc(link.first, 0, link.second);
    }
    std::vector<std::uint8_t> goals(builder.size());
    goals[goal] = 1;
    return states_reaching(builder.build(), std::move(goals));
  };
  const auto reached = leading_to(lexicon.root, true), ending = leading_to(kEnd, false);
  std::vector<std::uint8_t> live;
  for (const Entry& entry : lexicon.entries)
    live.push_back(reached[entry.sublexicon] && ending[entry.continuation]);
  return live;
}

namespace {

// The lexicon with a path of its own for each entry. The side to match is the input. The first
// states are the sublexicons, and each of their arcs starts the entry whose number is its output.
// On other arcs, the output is 1 if the entry has a symbol on its other side there.
Fst unfolded(const Lexicon& lexicon, bool upper) {
  FstBuilder builder;
  builder.add_states(static_cast<State>(lexicon.sublexicons.size()) - 1);
  Symbols symbols = lexicon.symbols;
  std::vector<std::pair<Sym, Sym>> pairs;
  const auto add = [&](State source, const Symbols& table, Sym input, Sym output, State target) {
    if (!upper) std::swap(input, output);
    const bool writes = output != kEpsilon && !is_flag(table[output]);
    builder.add_arc(
        source, {is_flag(table[input]) ? kEpsilon : symbols.add(table[input]), writes, 0, target});
  };
  for (std::uint32_t number = 0; number < lexicon.entries.size(); ++number) {
    const Entry& entry = lexicon.entries[number];
    builder.add_arc(entry.sublexicon, {kEpsilon, number, 0, builder.size()});
    if (entry.expression == kNone) {
      pair_up(lexicon, entry, false, pairs);
      State state = builder.add_states(static_cast<State>(pairs.size()) + 1);
      for (const auto& [input, output] : pairs)
        add(state, lexicon.symbols, input, output, state + 1), ++state;
      builder.add_epsilon(state, entry.continuation);
      continue;
    }
    const Fst& expression = lexicon.expressions[entry.expression];
    const State start = builder.add_states(expression.size());
    for (State state = 0; state < expression.size(); ++state) {
      for (const Transition& arc : expression.arcs_of(state))
        add(start + state, expression.symbols, arc.input, arc.output, start + arc.target);
      if (expression.is_final(state)) builder.add_epsilon(start + state, entry.continuation);
    }
  }
  return builder.build(std::move(symbols));
}

}  // namespace

// The shortest path, where an arc costs 1 if it has a symbol on the other side and else nothing.
std::vector<std::pair<std::uint32_t, std::size_t>> trace(const Lexicon& lexicon,
                                                         const std::vector<std::string>& symbols,
                                                         bool upper) {
  const Fst fst = unfolded(lexicon, upper);
  struct Step {
    State state;
    std::uint32_t position, previous, entry;
  };
  std::vector<Step> taken;
  KeyInterner seen;
  for (std::deque<Step> queue{{lexicon.root, 0, kNone, kNone}}; !queue.empty();) {
    const Step step = queue.front();
    queue.pop_front();
    const auto number = static_cast<std::uint32_t>(taken.size());
    if (seen.intern(pack(step.state, step.position)) != number) continue;
    taken.push_back(step);
    check_size(taken.size(), queue.size());
    if (step.state == kEnd && step.position == symbols.size()) {
      std::vector<std::pair<std::uint32_t, std::size_t>> entries;
      for (std::uint32_t at = number; at != kNone; at = taken[at].previous) {
        if (taken[at].entry != kNone) entries.emplace_back(taken[at].entry, taken[at].position);
      }
      return {entries.rbegin(), entries.rend()};
    }
    const bool between_entries = step.state < lexicon.sublexicons.size();
    for (const Transition& arc : fst.arcs_of(step.state)) {
      const bool reads = arc.input != kEpsilon;
      if (reads && (step.position == symbols.size() ||
                    (arc.input > kIdentity && fst.symbols[arc.input] != symbols[step.position])))
        continue;
      const Step next{arc.target, step.position + reads, number,
                      between_entries ? arc.output : kNone};
      between_entries || arc.output == 0 ? queue.push_front(next) : queue.push_back(next);
    }
  }
  return {};
}

}  // namespace fst::hfst::lexc
