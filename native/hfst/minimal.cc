#include "hfst/minimal.h"

#include <cmath>
#include <cstring>
#include <deque>
#include <optional>

#include "automata/grouping.h"
#include "automata/minimise.h"

namespace fst::hfst {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

// Sums that differ only by rounding must compare equal.
double rounded(double weight) { return static_cast<float>(std::round(weight * 1e5) / 1e5) + 0.0; }

// The subset construction in which each member bears the weight that it still owes.
class WeightedSubsets {
 public:
  explicit WeightedSubsets(const Automaton& automaton)
      : automaton_(automaton), owed_(automaton.size(), kNever) {}

  // Nothing if it takes more than `max_work` steps: loops of unlike weights never end.
  std::optional<Automaton> determinise(std::size_t max_work) {
    struct Move {
      Label label;
      State target;
      double weight;
    };
    Automaton result;
    std::vector<Move> moves;
    max_work_ = max_work;
    reach(automaton_.initial, 0);
    close();
    for (std::uint32_t subset = 0; subset < subsets_.size(); ++subset) {
      double final_weight = kNever;
      moves.clear();
      for (const std::uint64_t member : subsets_[subset]) {
        const State state = high_half(member);
        const double owed = weight_in(member);
        if (automaton_.is_final[state])
          final_weight = std::min(final_weight, owed + automaton_.final_weight(state));
        for (const Arc& arc : automaton_.arcs_of(state)) {
          if (arc.label != 0)
            moves.push_back({arc.label, arc.target, owed + automaton_.weight(arc)});
        }
      }
      std::sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) {
        return std::tie(a.label, a.weight) < std::tie(b.label, b.weight);
      });
      for (auto move = moves.begin(); move != moves.end();) {
        const Move lightest = *move;
        for (; move != moves.end() && move->label == lightest.label; ++move)
          reach(move->target, move->weight - lightest.weight);
        result.arcs.push_back({lightest.label, close()});
        result.arc_weights.push_back(lightest.weight);
      }
      if (work_ > max_work_) return std::nullopt;
      result.final_weights.push_back(final_weight == kNever ? 0 : final_weight);
      result.close_state(final_weight != kNever);
    }
    return result;
  }

 private:
  static double weight_in(std::uint64_t member) {
    const std::uint32_t bits = low_half(member);
    float weight;
    std::memcpy(&weight, &bits, sizeof weight);
    return weight;
  }

  void reach(State state, double owed) {
    ++work_;
    if (!(owed < owed_[state] - 1e-7)) return;
    if (std::exchange(owed_[state], owed) == kNever) reached_.push_back(state);
    queue_.push_back(state);
  }

  // The number of the subset of the states reached, and of all that epsilons lead on to.
  std::uint32_t close() {
    for (std::size_t next = 0; next < queue_.size() && work_ <= max_work_; ++next) {
      const State state = queue_[next];
      for (const Arc& arc : automaton_.arcs_of(state)) {
        if (arc.label != 0) break;
        reach(arc.target, owed_[state] + automaton_.weight(arc));
      }
    }
    members_.clear();
    for (const State state : reached_) {
      const auto owed = static_cast<float>(rounded(std::exchange(owed_[state], kNever)));
      const Span<Arc> arcs = automaton_.arcs_of(state);
      if (!automaton_.is_final[state] && (arcs.empty() || arcs[arcs.size() - 1].label == 0))
        continue;
      std::uint32_t bits;
      std::memcpy(&bits, &owed, sizeof bits);
      members_.push_back(pack(state, bits));
    }
    queue_.clear();
    reached_.clear();
    std::sort(members_.begin(), members_.end());
    return subsets_.intern(members_);
  }

  const Automaton& automaton_;
  SequenceInterner<std::uint64_t> subsets_;
  std::vector<double> owed_;
  std::vector<State> reached_, queue_;
  std::vector<std::uint64_t> members_;
  std::size_t work_ = 0, max_work_ = 0;
};

// Moves weights as near the start as they go, so that states with like futures look alike.
// A loop of negative weight has no such limit, and leaves the weights where they are.
void push_weights(Automaton& dfa) {
  std::vector<State> sources(dfa.arcs.size());
  std::vector<double> onward(dfa.size(), kNever);
  std::vector<std::uint8_t> queued(dfa.is_final);
  std::deque<State> queue;
  for (State state = dfa.size(); state-- > 0;) {
    std::fill_n(sources.begin() + dfa.first_arc[state], dfa.arcs_of(state).size(), state);
    if (!dfa.is_final[state]) continue;
    onward[state] = dfa.final_weights[state];
    queue.push_back(state);
  }
  const Grouping entering(dfa.arcs.size(), dfa.size(),
                          [&](auto arc) { return dfa.arcs[arc].target; });
  for (std::size_t work = 0; !queue.empty(); queue.pop_front()) {
    const State state = queue.front();
    queued[state] = 0;
    if ((work += entering[state].size()) > 50 * dfa.arcs.size() + 1000) return;
    for (const std::uint32_t arc : entering[state]) {
      const double weight = dfa.arc_weights[arc] + onward[state];
      if (!(weight < onward[sources[arc]] - 1e-7)) continue;
      onward[sources[arc]] = weight;
      if (!std::exchange(queued[sources[arc]], 1)) queue.push_back(sources[arc]);
    }
  }
  std::replace(onward.begin(), onward.end(), kNever, 0.0);
  onward[dfa.initial] = 0;
  for (std::size_t arc = 0; arc < dfa.arcs.size(); ++arc) {
    dfa.arc_weights[arc] =
        rounded(dfa.arc_weights[arc] + onward[dfa.arcs[arc].target] - onward[sources[arc]]);
  }
  for (State state = 0; state < dfa.size(); ++state) {
    if (dfa.is_final[state])
      dfa.final_weights[state] = rounded(dfa.final_weights[state] - onward[state]);
  }
}

// Sums of weights past this could overflow, and then no longer be compared.
bool has_huge_weight(const std::vector<double>& weights) {
  return std::any_of(weights.begin(), weights.end(), [](double w) { return std::abs(w) > 1e20; });
}

// hfst-minimise sorts arcs by when it first meets their pairs. By then it has removed the empty
// arcs, which turns each state's arcs round. The order lives on in how lt-proc lists analyses.
void number_as_hfst(const Fst& fst, PairLabels& labels) {
  const auto is_empty = [](const Transition& arc) {
    return arc.input == kEpsilon && arc.output == kEpsilon;
  };
  std::vector<std::uint8_t> stays(fst.size()), met(fst.size());
  stays[0] = 1;
  for (const Transition& arc : fst.arcs) stays[arc.target] |= !is_empty(arc);
  std::vector<State> pending;
  std::vector<const Transition*> arcs;
  for (State root = 0; root < fst.size(); ++root) {
    if (stays[root]) pending.push_back(root);
    while (!pending.empty()) {
      const State state = pending.back();
      pending.pop_back();
      if (std::exchange(met[state], 1)) continue;
      const std::size_t first = arcs.size();
      for (const Transition& arc : fst.arcs_of(state))
        is_empty(arc) ? pending.push_back(arc.target) : arcs.push_back(&arc);
      // A state that an empty arc leads to has been turned round already.
      if (state != root && stays[state]) std::reverse(arcs.begin() + first, arcs.end());
    }
    for (; !arcs.empty(); arcs.pop_back()) labels.label(arcs.back()->input, arcs.back()->output);
  }
}

}  // namespace

Automaton PairLabels::encode(const Fst& fst) {
  Automaton automaton;
  const auto weighs = [](const Transition& arc) { return arc.weight != 0; };
  const bool weighted =
      std::any_of(fst.arcs.begin(), fst.arcs.end(), weighs) ||
      std::any_of(fst.final_weights.begin(), fst.final_weights.end(),
                  [](float weight) { return weight != 0 && weight != kNotFinal; });
  automaton.arcs.reserve(fst.arcs.size());
  std::vector<std::uint64_t> order;
  for (State state = 0; state < fst.size(); ++state) {
    const Span<Transition> arcs = fst.arcs_of(state);
    order.clear();
    for (std::uint32_t at = 0; at < arcs.size(); ++at)
      order.push_back(pack(label(arcs[at].input, arcs[at].output), at));
    std::sort(order.begin(), order.end());
    for (const std::uint64_t key : order) {
      automaton.arcs.push_back({high_half(key), arcs[low_half(key)].target});
      if (weighted) automaton.arc_weights.push_back(arcs[low_half(key)].weight);
    }
    if (weighted)
      automaton.final_weights.push_back(fst.is_final(state) ? fst.final_weights[state] : 0);
    automaton.close_state(fst.is_final(state));
  }
  return automaton;
}

Fst PairLabels::decode(const Automaton& automaton, Symbols symbols) const {
  Fst fst;
  fst.symbols = std::move(symbols);
  fst.arcs.reserve(automaton.arcs.size());
  for (State state = 0; state < automaton.size(); ++state) {
    for (const Arc& arc : automaton.arcs_of(state)) {
      const auto weight = static_cast<float>(automaton.weight(arc));
      fst.arcs.push_back({input(arc.label), output(arc.label), weight, arc.target});
    }
    const auto final_weight = static_cast<float>(automaton.final_weight(state));
    fst.close_state(automaton.is_final[state] ? final_weight : kNotFinal);
  }
  return fst;
}

Automaton minimise_with_weights(Automaton automaton, std::size_t max_work) {
  if (automaton.weighted() && !has_huge_weight(automaton.arc_weights) &&
      !has_huge_weight(automaton.final_weights)) {
    const std::size_t patience = std::min(max_work, 40 * automaton.arcs.size() + 100'000);
    if (auto dfa = WeightedSubsets(automaton).determinise(patience)) {
      automaton = std::move(*dfa);
      push_weights(automaton);
    }
  }
  return fst::minimise(std::move(automaton), max_work);
}

Fst minimise(const Fst& fst, std::size_t max_work) {
  PairLabels labels;
  Automaton encoded;
  {
    const Fst useful = connect(fst);
    number_as_hfst(useful, labels);
    encoded = labels.encode(useful);
  }
  return labels.decode(minimise_with_weights(std::move(encoded), max_work), fst.symbols);
}

}  // namespace fst::hfst
