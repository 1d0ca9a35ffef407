#include "compare/compare.h"

#include <map>
#include <set>

#include "automata/tokens.h"

namespace fst {
namespace {

// What is compared of one label. Nothing at all, if it is empty.
using Reading = std::vector<Token>;

// All the sections of a transducer as one deterministic automaton, built as far as it is walked.
class LazySubsets {
 public:
  static constexpr std::uint32_t kEmpty = 0;

  LazySubsets(const Transducer& transducer, const std::vector<Reading>& readings) {
    Builder builder;
    for (const auto& [name, section] : transducer.sections) {
      const State base = builder.add_states(section.size());
      builder.add_arc(0, 0, base + section.initial);
      for (State state = 0; state < section.size(); ++state) {
        if (section.is_final[state]) builder.set_final(base + state);
        for (const Arc& arc : section.arcs_of(state)) {
          const Reading& reading = readings[arc.label];
          State source = base + state;
          for (std::size_t i = 0; i + 1 < reading.size(); ++i) {
            const State between = builder.add_state();
            builder.add_arc(std::exchange(source, between), dense(reading[i]), between);
          }
          builder.add_arc(source, reading.empty() ? 0 : dense(reading.back()), base + arc.target);
        }
      }
    }
    automaton_ = builder.build();
    seen_.resize(automaton_.size());
    close({});
    start_ = close({0});
  }

  std::uint32_t start() const { return start_; }
  bool accepts(std::uint32_t subset) const { return accepts_[subset]; }

  std::uint32_t after(std::uint32_t subset, Token token) {
    const std::uint32_t number = tokens_.find(token);
    if (subset == kEmpty || number == kNone) return kEmpty;
    const std::uint32_t move = moves_.intern(pack(subset, number));
    if (move < targets_.size()) return targets_[move];
    std::vector<State> reached;
    for (const State state : subsets_[subset]) {
      const Span<Arc> arcs = automaton_.arcs_of(state);
      const Arc* arc = std::lower_bound(arcs.begin(), arcs.end(), number + 1,
                                        [](Arc each, Label label) { return each.label < label; });
      for (; arc != arcs.end() && arc->label == number + 1; ++arc) reached.push_back(arc->target);
    }
    return targets_.emplace_back(close(std::move(reached)));
  }

 private:
  Label dense(Token token) { return tokens_.intern(token) + 1; }

  std::uint32_t close(std::vector<State> pending) {
    std::vector<State> states;
    while (!pending.empty()) {
      const State state = pending.back();
      pending.pop_back();
      if (std::exchange(seen_[state], 1)) continue;
      states.push_back(state);
      for (const Arc& arc : automaton_.arcs_of(state)) {
        if (arc.label != 0) break;
        pending.push_back(arc.target);
      }
    }
    bool is_final = false;
    for (const State state : states) {
      seen_[state] = 0;
      is_final |= automaton_.is_final[state] != 0;
    }
    std::sort(states.begin(), states.end());
    const std::uint32_t subset = subsets_.intern(states);
    if (subset == accepts_.size()) accepts_.push_back(is_final);
    check_size(subsets_.size(), subsets_.item_count());
    return subset;
  }

  Automaton automaton_;
  KeyInterner tokens_, moves_;
  SequenceInterner<State> subsets_;
  std::vector<std::uint32_t> targets_;
  std::vector<std::uint8_t> accepts_, seen_;
  std::uint32_t start_ = 0;
};

// Walks `section` together with a deterministic machine, and keeps the paths that end well for
// both. `step` gives the machine's next state, or kNone if no path can end well from there.
template <class Step, class Accepts>
Automaton walk_with(const Automaton& section, std::uint32_t start, Step step, Accepts accepts) {
  Automaton product;
  KeyInterner pairs;
  pairs.intern(pack(section.initial, start));
  for (State pair = 0; pair < pairs.size(); ++pair) {
    const State state = high_half(pairs[pair]);
    const std::uint32_t other = low_half(pairs[pair]);
    for (const Arc& arc : section.arcs_of(state)) {
      const std::uint32_t next = step(other, arc.label);
      if (next != kNone) product.arcs.push_back({arc.label, pairs.intern(pack(arc.target, next))});
    }
    product.close_state(section.is_final[state] && accepts(other));
  }
  const std::vector<std::uint8_t> live = states_reaching(product, product.is_final);
  return number_breadth_first(
      filter_arcs(product, [&](State, Arc arc) { return live[arc.target]; }));
}

// Each pair of symbols as one token, numbered alike for all the alphabets that `pairs` has seen.
std::vector<Reading> pair_readings(const Alphabet& alphabet,
                                   std::map<std::pair<std::string, std::string>, Token>& pairs) {
  std::vector<Reading> readings(alphabet.label_count());
  for (Label label = 1; label < alphabet.label_count(); ++label) {
    const auto [input, output] = alphabet.pair(label);
    const auto entry = pairs.try_emplace({alphabet.spelling(input), alphabet.spelling(output)},
                                         static_cast<Token>(pairs.size()));
    readings[label] = {entry.first->second};
  }
  return readings;
}

}  // namespace

Transducer difference(const Transducer& first, const Transducer& second, bool by_analysis) {
  Tokens tokens;
  std::map<std::pair<std::string, std::string>, Token> pairs;
  const auto readings_of = [&](const Alphabet& alphabet) {
    return by_analysis ? tokens.outputs(alphabet) : pair_readings(alphabet, pairs);
  };
  const std::vector<Reading> readings = readings_of(first.alphabet);
  LazySubsets other(second, readings_of(second.alphabet));
  const auto step = [&](std::uint32_t subset, Label label) {
    for (const Token token : readings[label]) subset = other.after(subset, token);
    return subset;
  };
  Transducer result{first.alphabet, {}};
  for (const auto& [name, section] : first.sections) {
    Automaton rest = walk_with(section, other.start(), step,
                               [&](std::uint32_t subset) { return !other.accepts(subset); });
    if (rest.has_finals()) result.sections[name] = std::move(rest);
  }
  return result;
}

Restricted starting_with(const Transducer& transducer, const std::vector<std::string>& prefixes) {
  Tokens tokens;
  const Outputs outputs = tokens.outputs(transducer.alphabet);
  // A trie. Node 0 is the root, and every other is numbered by the edge that leads to it, plus 1.
  KeyInterner edges;
  std::vector<std::uint32_t> ends;
  for (const std::string& prefix : prefixes) {
    std::uint32_t node = 0;
    for (const Token token : tokens.read(prefix)) node = edges.intern(pack(node, token)) + 1;
    ends.push_back(node);
  }
  std::vector<std::uint8_t> is_end(edges.size() + 1), reached(edges.size() + 1);
  for (const std::uint32_t node : ends) is_end[node] = true;

  // The machine's state is the nodes that the output so far leads to. kNone among them says that
  // a whole prefix has been read.
  SequenceInterner<std::uint32_t> places;
  const auto step = [&](std::uint32_t place, Label label) {
    for (const Token token : outputs[label]) {
      std::vector<std::uint32_t> next;
      bool is_matched = false;
      for (const std::uint32_t node : places[place]) {
        is_matched |= node == kNone;
        for (const Token edge : {token, is_tag(token) && token != kAnyTag ? kAnyTag : kNone}) {
          const std::uint32_t found = node == kNone ? kNone : edges.find(pack(node, edge));
          if (found == kNone) continue;
          next.push_back(found + 1);
          reached[found + 1] = true;
          is_matched |= is_end[found + 1] != 0;
        }
      }
      if (is_matched) next.push_back(kNone);
      if (next.empty()) return kNone;
      place = places.intern(next);
    }
    return place;
  };
  const auto accepts = [&](std::uint32_t place) { return *(places[place].end() - 1) == kNone; };
  const std::uint32_t start = places.intern(std::vector<std::uint32_t>{0});

  Restricted result{{transducer.alphabet, {}}, {}};
  for (const auto& [name, section] : transducer.sections) {
    const std::vector<std::uint8_t> live = states_reaching(section, section.is_final);
    const Automaton useful = filter_arcs(section, [&](State, Arc arc) { return live[arc.target]; });
    Automaton kept = walk_with(useful, start, step, accepts);
    if (kept.has_finals()) result.transducer.sections[name] = std::move(kept);
  }
  for (const std::uint32_t node : ends) result.found.push_back(reached[node]);
  return result;
}

std::vector<std::string> tags_in_use(const Transducer& transducer) {
  const Alphabet& alphabet = transducer.alphabet;
  std::set<Symbol> symbols;
  for (const auto& [name, whole] : transducer.sections) {
    const Automaton section = number_breadth_first(whole);
    const std::vector<std::uint8_t> live = states_reaching(section, section.is_final);
    for (const Arc& arc : section.arcs) {
      const Symbol symbol = alphabet.pair(arc.label).output;
      if (symbol < 0 && live[arc.target]) symbols.insert(symbol);
    }
  }
  std::vector<std::string> tags;
  for (const Symbol symbol : symbols) {
    if (!alphabet.is_multicharacter(symbol) && !is_hidden(alphabet, symbol))
      tags.push_back(alphabet.tag_name(symbol));
  }
  return tags;
}

}  // namespace fst
