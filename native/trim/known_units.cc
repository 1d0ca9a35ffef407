#include "trim/known_units.h"

#include "automata/merge.h"

namespace fst {
namespace {

// lt-proc 3.7 skips these at the start of a unit and 3.8 does not, so such a unit is not safe.
constexpr std::u32string_view kSpaces =
    U"\t\n\v\f\r\x1C\x1D\x1E\x1F \x85\xA0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007"
    U"\u2008\u2009\u200A\u2028\u2029\u202F\u205F\u3000";

// What a section reads, with its states merged where only their outputs told them apart. Words with
// one ending then share their last states, and so the analyser's paradigms are walked only once.
// It is not determinised, which would multiply the words by the regular expressions.
Automaton input_side(const Automaton& section, const std::vector<Token>& inputs) {
  constexpr int kLongestSkip = 100;  // A damaged file may have a loop that reads nothing.
  const auto past_outputs = [&](State state) {
    for (int skipped = 0; skipped < kLongestSkip && !section.is_final[state]; ++skipped) {
      const Span<Arc> arcs = section.arcs_of(state);
      if (arcs.size() != 1 || inputs[arcs[0].label] != 0) break;
      state = arcs[0].target;
    }
    return state;
  };
  const auto expand = [&](State state, std::vector<Arc>& arcs) {
    for (const Arc& arc : section.arcs_of(state))
      arcs.push_back({inputs[arc.label], past_outputs(arc.target)});
    return section.is_final[state] != 0;
  };
  return merge_bottom_up(section.initial, expand).automaton;
}

}  // namespace

Entries::Entries(Tokens& tokens) : tokens_(tokens) {
  builder_.add_states(2);
  // Never taken. They keep the initial state in its set, and count it as a broad one.
  for (const Token space : kSpaces) builder_.add_arc(0, space, 0);
  builder_.add_arc(kTrailingTags, kAnyTag, kTrailingTags);
  builder_.set_final(kTrailingTags);
  builder_.set_final(kEnd);
}

void Entries::add_section(const Automaton& pairs, const Alphabet& alphabet) {
  const Automaton section = input_side(pairs, tokens_.inputs(alphabet));
  const State base = builder_.add_states(section.size());
  builder_.add_arc(0, 0, base + section.initial);
  for (State state = 0; state < section.size(); ++state) {
    if (section.is_final[state]) builder_.add_arc(base + state, 0, kTrailingTags);
    for (const Arc& arc : section.arcs_of(state)) {
      builder_.add_arc(base + state, arc.label, base + arc.target);
    }
  }
}

void Entries::add_lemma(const std::string& lemma) {
  State state = 0;
  for (const Token token : tokens_.read(lemma)) {
    const State next = builder_.add_state();
    builder_.add_arc(std::exchange(state, next), token, next);
  }
  builder_.add_arc(state, 0, kTrailingTags);
}

void Entries::add_separable_parts(const Automaton& section, const Alphabet& alphabet) {
  const std::vector<Token> inputs = tokens_.inputs(alphabet);
  // Each state has two copies: for a word's lemma, and for its tags, where the word may end.
  const State in_lemma = builder_.add_states(section.size()),
              in_tags = builder_.add_states(section.size());
  builder_.add_arc(0, 0, in_lemma + section.initial);
  for (State state = 0; state < section.size(); ++state) {
    for (const Arc& arc : section.arcs_of(state)) {
      const Token token = inputs[arc.label];
      if (token == kAnyLetter) continue;
      if (token == kBoundary || token == '+') {
        builder_.add_arc(in_tags + state, 0, kEnd);
        builder_.add_arc(0, 0, in_lemma + arc.target);
      } else {
        builder_.add_arc(in_tags + state, token, in_tags + arc.target);
      }
      if (token != kBoundary) {
        builder_.add_arc(in_lemma + state, token,
                         (is_tag(token) ? in_tags : in_lemma) + arc.target);
      }
    }
  }
}

KnownUnits::KnownUnits(const Entries& entries)
    : entries_(entries.build()), subsets_(entries_), seen_(entries_.size()) {
  subsets_.close(targets_);  // The empty set comes first, as kFailed.
  targets_ = {entries_.initial};
  start_ = subsets_.close(targets_);
  targets_ = {Entries::kEnd};
  complete_ = subsets_.close(targets_);
}

void KnownUnits::follow(State state, Token token) {
  const Span<Arc> arcs = entries_.arcs_of(state);
  const Arc* arc =
      std::lower_bound(arcs.begin(), arcs.end(), token, [](Arc a, Token t) { return a.label < t; });
  for (; arc != arcs.end() && arc->label == token; ++arc) targets_.push_back(arc->target);
  for (arc = arcs.end(); arc != arcs.begin() && (--arc)->label >= kAnyLetter;) {
    if (is_tag(arc->label) == is_tag(token)) targets_.push_back(arc->target);
  }
}

KnownUnits::Match KnownUnits::step(Match match, Token token) {
  // Only wildcards make sets this large, and an lsx dictionary repeats the same few steps.
  constexpr std::size_t kLargeSet = 200;
  if (token < kAnyLetter && subsets_[match].size() < kLargeSet) return step_afresh(match, token);
  const std::uint32_t number = slow_steps_.intern(pack(match, token));
  if (number == slow_results_.size()) slow_results_.push_back(step_afresh(match, token));
  return slow_results_[number];
}

KnownUnits::Match KnownUnits::step_afresh(Match match, Token token) {
  if (token >= kAnyLetter) {
    targets_ = spread(match, is_tag(token));
    return subsets_.close(targets_);
  }
  targets_.clear();
  for (const State state : subsets_[match]) {
    if (state == entries_.initial && kSpaces.find(token) != kSpaces.npos) return kFailed;
    follow(state, token);
  }
  return targets_.empty() ? kFailed : subsets_.close(targets_);
}

KnownUnits::Match KnownUnits::broad_part(Match match, std::vector<Token>& exceptions) {
  targets_.clear();
  exceptions.clear();
  for (const State state : subsets_[match]) {
    const Span<Arc> arcs = entries_.arcs_of(state);
    if (arcs.size() >= kBroad || (!arcs.empty() && arcs[arcs.size() - 1].label >= kAnyLetter)) {
      targets_.push_back(state);
    } else {
      for (const Arc& arc : arcs) exceptions.push_back(arc.label);
    }
  }
  return subsets_.close(targets_);
}

bool KnownUnits::accepts(Match match) const {
  const Span<State> all = subsets_[match];
  // The two final states sort ahead of all others but the initial one.
  const State* end = std::upper_bound(all.begin(), all.end(), Entries::kEnd);
  return std::any_of(all.begin(), end, [&](State state) { return entries_.is_final[state]; });
}

bool KnownUnits::accepts(const std::vector<Token>& unit) {
  Match match = start_;
  for (const Token token : unit) match = step(match, token);
  return accepts(match);
}

std::vector<State> KnownUnits::states_after_any_tail(Match match) {
  std::vector<State> found = spread(step(match, '#'), false);
  found.insert(found.end(), states(match).begin(), states(match).end());
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<State> KnownUnits::spread(Match match, bool by_tags) {
  std::vector<State> found;
  const auto add = [&](State state) {
    if (!std::exchange(seen_[state], 1)) found.push_back(state);
  };
  for (const State state : states(match)) add(state);
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const Arc& arc : entries_.arcs_of(found[next])) {
      if (arc.label == 0 || is_tag(arc.label) == by_tags) add(arc.target);
    }
  }
  for (const State state : found) seen_[state] = 0;
  return found;
}

}  // namespace fst
