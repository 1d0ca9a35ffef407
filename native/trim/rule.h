// The rule for trimming, as a deterministic automaton over the tokens of an analysis.
#pragma once

#include <vector>

#include "trim/known_units.h"

namespace fst {

// Accepts an analysis if every unit that apertium-pretransfer makes of it is known.
//
// The hard part is that tails come last in an analysis but are looked up before the first unit's
// tags. So while a tail may still come, the rule keeps one match of those tags for each state that
// a tail could end in, and picks among them when the tails are over. That is finite even where
// tags loop, and it is dropped as soon as either dictionary rules a tail out.
class Rule {
 public:
  using Position = std::uint32_t;
  static constexpr Position kRejected = kNone;

  // An lsx entry (`is_lsx`) is a run of words, each judged alone and ended by a boundary or a +.
  Rule(KnownUnits& known, bool tilde_joins, bool is_lsx)
      : known_(known), tilde_joins_(tilde_joins), is_lsx_(is_lsx) {}

  bool is_lsx() const { return is_lsx_; }

  Position start() const { return at(kStart, known_.start()); }
  // `tail_may_follow` is false if the analyser has no # after this token.
  Position step(Position position, Token token, bool tail_may_follow);
  bool accepts(Position position);
  // A position, shared by many, that steps as this one does on all letters but `exceptions`.
  // It may be kRejected, or the position itself.
  Position broad_part(Position position, std::vector<Token>& exceptions);

 private:
  using Match = KnownUnits::Match;

  // The low two bits of a Position. The rest is a Match, or for kOpen the number of an Open.
  enum Phase : std::uint32_t {
    kStart,    // Nothing read yet, of the analysis or of the next word of an lsx entry.
    kLemma,    // Before the first tag, where + and # are letters.
    kSettled,  // After it, with no tail to come, so that only the current unit is in doubt.
    kOpen,
  };

  // After the first tag, with a tail under way or still possible.
  struct Open {
    bool in_tail;
    Match lemma;  // The first lemma and the tails so far.
    Match later;  // The current unit, or kNone while that is the first.
    std::vector<std::pair<State, Match>> endings;  // The first unit's tags, read from each state.
  };

  static Position at(Phase phase, Match match) {
    return match == KnownUnits::kFailed ? kRejected : match << 2 | phase;
  }
  bool is_join(Token token) const { return token == '+' || (token == '~' && tilde_joins_); }

  Position step_settled(Match match, Token token);
  Position step_open(Open open, Token token, bool tail_may_follow);
  Position open_tags(Match lemma, Token tag);
  Position settle(const Open& open);
  Position store(const Open& open);
  Open load(Position position) const;

  KnownUnits& known_;
  const bool tilde_joins_, is_lsx_;
  SequenceInterner<std::uint32_t> opens_;
};

}  // namespace fst
