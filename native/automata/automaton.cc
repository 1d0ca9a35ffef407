#include "automata/automaton.h"

#include "automata/grouping.h"

namespace fst {

Automaton Builder::build() const {
  Grouping by_source(edges_.size(), states_, [&](auto edge) { return edges_[edge].source; });
  auto& order = by_source.order;
  for (State state = 0; state < states_; ++state) {
    if (by_source[state].size() < 2) continue;
    std::sort(order.begin() + by_source.starts[state], order.begin() + by_source.starts[state + 1],
              [&](auto a, auto b) {
                return pack(edges_[a].arc.label, a) < pack(edges_[b].arc.label, b);
              });
  }

  Automaton built;
  built.first_arc = std::move(by_source.starts);
  built.arcs.reserve(order.size());
  for (const auto edge : order) built.arcs.push_back(edges_[edge].arc);
  built.is_final.resize(states_);
  bool weighted = !weights_.empty();
  for (const auto& [state, weight] : finals_) {
    built.is_final[state] = true;
    weighted |= weight != 0;
  }
  if (weighted) {
    for (const auto edge : order)
      built.arc_weights.push_back(edge < weights_.size() ? weights_[edge] : 0);
    built.final_weights.resize(states_);
    for (auto it = finals_.rbegin(); it != finals_.rend(); ++it)
      built.final_weights[it->first] = it->second;
  }
  return built;
}

Automaton number_breadth_first(const Automaton& automaton) {
  Automaton numbered;
  numbered.arcs.reserve(automaton.arcs.size());
  std::vector<State> number(automaton.size(), kNone), queue{automaton.initial};
  number[automaton.initial] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const State state = queue[next];
    for (const Arc& arc : automaton.arcs_of(state)) {
      if (number[arc.target] == kNone) {
        number[arc.target] = static_cast<State>(queue.size());
        queue.push_back(arc.target);
      }
      numbered.arcs.push_back({arc.label, number[arc.target]});
      if (automaton.weighted()) numbered.arc_weights.push_back(automaton.weight(arc));
    }
    numbered.close_state(automaton.is_final[state]);
    if (automaton.weighted()) numbered.final_weights.push_back(automaton.final_weight(state));
  }
  return numbered;
}

std::vector<std::uint8_t> states_reaching(const Automaton& automaton,
                                          std::vector<std::uint8_t> goals) {
  // Parallel arcs count once: a regular expression has them by the hundred.
  std::vector<State> sources, targets, pending, last_source(automaton.size(), kNone);
  for (State state = 0; state < automaton.size(); ++state) {
    if (goals[state]) pending.push_back(state);
    for (const Arc& arc : automaton.arcs_of(state)) {
      if (std::exchange(last_source[arc.target], state) == state) continue;
      sources.push_back(state);
      targets.push_back(arc.target);
    }
  }
  const Grouping incoming(targets.size(), automaton.size(), [&](auto arc) { return targets[arc]; });
  while (!pending.empty()) {
    const State state = pending.back();
    pending.pop_back();
    for (const auto arc : incoming[state]) {
      if (!std::exchange(goals[sources[arc]], 1)) pending.push_back(sources[arc]);
    }
  }
  return goals;
}

std::vector<std::uint8_t> states_before(const Automaton& automaton,
                                        const std::vector<std::uint8_t>& labels) {
  std::vector<std::uint8_t> sources(automaton.size());
  bool any = false;
  for (State state = 0; state < automaton.size(); ++state) {
    for (const Arc& arc : automaton.arcs_of(state)) sources[state] |= labels[arc.label];
    any |= sources[state];
  }
  return any ? states_reaching(automaton, std::move(sources)) : sources;
}

Transducer invert(const Transducer& transducer) {
  const Alphabet& alphabet = transducer.alphabet;
  Transducer inverted{{}, transducer.sections};
  inverted.alphabet.letters = alphabet.letters;
  for (const std::string& tag : alphabet.tags()) inverted.alphabet.tag(tag);
  for (Label label = 0; label < alphabet.label_count(); ++label) {
    inverted.alphabet.label(alphabet.pair(label).output, alphabet.pair(label).input);
  }
  return inverted;
}

}  // namespace fst
