// The lexical units that the rest of the pipeline can take.
#pragma once

#include <string>
#include <vector>

#include "automata/determinise.h"
#include "automata/tokens.h"

namespace fst {

// A state with this many arcs is likely to belong to a regular expression.
constexpr std::size_t kBroad = 24;

// Gathers entries into one automaton over tokens.
class Entries {
 public:
  // Both are final: one takes any more tags, and the other nothing.
  static constexpr State kTrailingTags = 1, kEnd = 2;

  explicit Entries(Tokens& tokens);

  // The input side of a bidix section, followed by any tags.
  void add_section(const Automaton& pairs, const Alphabet& alphabet);
  // A lemma in stream form, with or without tags, followed by any tags.
  void add_lemma(const std::string& lemma);
  // Each word on the input side of an lsx section, unless its lemma has a wildcard.
  void add_separable_parts(const Automaton& section, const Alphabet& alphabet);

  Automaton build() const { return builder_.build(); }

 private:
  Tokens& tokens_;
  Builder builder_;
};

// Reads a unit token by token. The entries are determinised only as far as they are asked about:
// doing it all multiplies a dictionary by its regular expressions.
class KnownUnits {
 public:
  // How far a unit has been matched: a set of the entries' states.
  using Match = std::uint32_t;
  static constexpr Match kFailed = 0;

  explicit KnownUnits(const Entries& entries);
  KnownUnits(const KnownUnits&) = delete;

  Match start() const { return start_; }
  Match complete() const { return complete_; }
  // A wildcard stands for any number of tokens of its kind, so that a loop on one stays a loop.
  Match step(Match match, Token token);
  bool accepts(Match match) const;
  bool accepts(const std::vector<Token>& unit);

  // The states of `match` that have many arcs, as those of a regular expression do. They step as
  // the whole of it does, but for the tokens put in `exceptions`.
  Match broad_part(Match match, std::vector<Token>& exceptions);

  // Valid until the next call that returns a Match.
  Span<State> states(Match match) const { return subsets_[match]; }
  // `states` is used as scratch space.
  Match match_of(std::vector<State>& states) { return subsets_.close(states); }
  // The states of `match`, and those that a # and more letters lead to. Ascending.
  std::vector<State> states_after_any_tail(Match match);

 private:
  Match step_afresh(Match match, Token token);
  void follow(State state, Token token);
  // The states that any number of tags, or of letters, lead to.
  std::vector<State> spread(Match match, bool by_tags);

  const Automaton entries_;
  Subsets subsets_;
  Match start_, complete_;
  std::vector<State> targets_;
  std::vector<std::uint8_t> seen_;
  KeyInterner slow_steps_;
  std::vector<Match> slow_results_;
};

}  // namespace fst
