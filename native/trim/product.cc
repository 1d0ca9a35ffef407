// States are merged as soon as they are finished, so the whole product is never held in memory.
#include "trim/product.h"

#include "automata/merge.h"

namespace fst {
namespace {

Automaton within_words(const Automaton& lsx, const Outputs& outputs) {
  const auto ends_word =
      labels_printing(outputs, [](Token token) { return token == kBoundary || token == '+'; });
  return filter_arcs(lsx, [&](State, Arc arc) { return !ends_word[arc.label]; });
}

// Numbers the pairs of an analyser state and a position in the rule, as they are reached.
class Pairs {
 public:
  explicit Pairs(const Automaton& dfa) : is_link_(dfa.size()) {
    std::vector<std::uint8_t> ways_in(dfa.size());
    ways_in[dfa.initial] = 2;
    for (const Arc& arc : dfa.arcs) ways_in[arc.target] += ways_in[arc.target] < 2;
    for (State state = 0; state < dfa.size(); ++state)
      is_link_[state] = ways_in[state] == 1 && dfa.arcs_of(state).size() == 1;
  }

  // A link of a chain is seldom reached twice at one position, and then only the rest of the chain
  // is walked again. That costs less than hashing every link.
  State number(State state, Rule::Position position) {
    const std::uint64_t key = pack(state, position);
    const State number = is_link_[state] ? index_.reserve()
                                         : index_.intern(high_half(mix(key)),
                                                         [&](auto n) { return keys_[n] == key; });
    if (number == keys_.size()) keys_.push_back(key);
    return number;
  }
  State state(State number) const { return high_half(keys_[number]); }
  Rule::Position position(State number) const { return low_half(keys_[number]); }

 private:
  std::vector<bool> is_link_;
  HashIndex index_;
  std::vector<std::uint64_t> keys_;
};

// The analyser and the rule, run side by side.
class Product {
 public:
  Product(const Automaton& dfa, const Outputs& outputs, Rule& rule)
      : dfa_(dfa),
        outputs_(outputs),
        rule_(rule),
        prints_hash_(labels_printing(outputs, [](Token token) { return token == '#'; })),
        before_hash_(states_before(rule.is_lsx() ? within_words(dfa, outputs) : dfa, prints_hash_)),
        pairs_(dfa) {
    for (const auto& tokens : outputs)
      letters_.push_back(tokens.size() == 1 && is_letter(tokens[0]) ? tokens[0] : 0);
    pairs_.number(dfa.initial, rule.start());
  }

  bool expand(State pair, std::vector<Arc>& arcs) {
    const State state = pairs_.state(pair);
    const Rule::Position position = pairs_.position(pair);
    const Span<Arc> ours = dfa_.arcs_of(state);
    const State* usual = ours.size() < kBroad ? nullptr : usual_targets(state, position);
    for (std::size_t i = 0; i < ours.size(); ++i) {
      const State target =
          usual && is_usual(letters_[ours[i].label]) ? usual[i] : follow(ours[i], position);
      if (target != kNone) arcs.push_back({ours[i].label, target});
    }
    return dfa_.is_final[state] && rule_.accepts(position);
  }

 private:
  State follow(Arc arc, Rule::Position position) {
    for (const Token token : outputs_[arc.label]) {
      position = rule_.step(position, token, before_hash_[arc.target] || prints_hash_[arc.label]);
      if (position == Rule::kRejected) return kNone;
    }
    return pairs_.number(arc.target, position);
  }

  // A regular expression in the analyser meets every word of the bidix, and at each letter of each
  // word nearly all of its arcs do the same. So they are followed once, and the result is reused.
  const State* usual_targets(State state, Rule::Position position) {
    const Rule::Position broad = rule_.broad_part(position, exceptions_);
    if (broad == position) return nullptr;
    exception_bits_ = 0;
    for (const Token token : exceptions_) exception_bits_ |= std::uint64_t{1} << token % 64;
    const std::uint32_t row = row_keys_.intern(pack(state, broad));
    if (row == rows_.size()) {
      auto& targets = rows_.emplace_back();
      for (const Arc& arc : dfa_.arcs_of(state)) {
        targets.push_back(
            broad == Rule::kRejected || letters_[arc.label] == 0 ? kNone : follow(arc, broad));
      }
    }
    return rows_[row].data();
  }

  bool is_usual(Token letter) const {
    if (letter == 0) return false;
    if (!(exception_bits_ >> letter % 64 & 1)) return true;
    return std::find(exceptions_.begin(), exceptions_.end(), letter) == exceptions_.end();
  }

  const Automaton& dfa_;
  const Outputs& outputs_;
  Rule& rule_;
  const std::vector<std::uint8_t> prints_hash_, before_hash_;
  std::vector<Token> letters_;  // For each label that prints just one letter; 0 for the others.
  Pairs pairs_;
  KeyInterner row_keys_;
  std::vector<std::vector<State>> rows_;
  std::vector<Token> exceptions_;
  std::uint64_t exception_bits_ = 0;  // A quick first test for being among them.
};

Merged explore(Product product) {
  return merge_bottom_up(
      0, [&](State pair, std::vector<Arc>& arcs) { return product.expand(pair, arcs); });
}

}  // namespace

Automaton accepted_paths(const Automaton& dfa, const Outputs& outputs, Rule& rule) {
  Merged merged = explore(Product(dfa, outputs, rule));
  return minimise(std::move(merged));
}

}  // namespace fst
