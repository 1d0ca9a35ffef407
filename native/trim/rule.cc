#include "trim/rule.h"

namespace fst {

Rule::Position Rule::step(Position position, Token token, bool tail_may_follow) {
  if (token == kBoundary || (is_lsx_ && token == '+' && (position & 3) >= kSettled)) {
    return accepts(position) ? start() : kRejected;
  }
  const Match match = position >> 2;
  switch (position & 3) {
    case kOpen:
      return step_open(load(position), token, tail_may_follow);
    case kSettled:
      return step_settled(match, token);
    default:
      if (!is_tag(token)) return at(kLemma, known_.step(match, token));
      if (tail_may_follow && known_.step(match, '#') != KnownUnits::kFailed)
        return open_tags(match, token);
      return at(kSettled, known_.step(match, token));
  }
}

bool Rule::accepts(Position position) {
  if (is_lsx_ && position == start()) return true;
  if ((position & 3) == kOpen) position = settle(load(position));
  return position != kRejected && known_.accepts(position >> 2);
}

Rule::Position Rule::broad_part(Position position, std::vector<Token>& exceptions) {
  return (position & 3) == kLemma ? at(kLemma, known_.broad_part(position >> 2, exceptions))
                                  : position;
}

Rule::Position Rule::step_settled(Match match, Token token) {
  if (is_join(token)) return known_.accepts(match) ? at(kSettled, known_.start()) : kRejected;
  if (token == '#') return kRejected;
  return at(kSettled, token == '~' ? match : known_.step(match, token));
}

Rule::Position Rule::open_tags(Match lemma, Token tag) {
  Open open{false, lemma, kNone, {}};
  std::vector<State> single;
  for (const State state : known_.states_after_any_tail(lemma)) {
    single = {state};
    open.endings.emplace_back(state, known_.match_of(single));
  }
  return step_open(std::move(open), tag, true);
}

Rule::Position Rule::step_open(Open open, Token token, bool tail_may_follow) {
  // As in apertium-pretransfer, a tail ends at a + or a tag, and ~ is a letter within it.
  open.in_tail = token == '#' || (open.in_tail && token != '+' && !is_tag(token));
  auto& endings = open.endings;
  const auto keep_endings = [&](auto wanted) {
    endings.erase(
        std::remove_if(endings.begin(), endings.end(), [&](auto e) { return !wanted(e.second); }),
        endings.end());
  };
  if (open.in_tail) {
    open.lemma = known_.step(open.lemma, token);
  } else if (is_join(token)) {
    if (open.later != kNone && !known_.accepts(open.later)) return kRejected;
    open.later = known_.start();
    keep_endings([&](Match match) { return known_.accepts(match); });
    // Which entry the tags matched no longer matters, and forgetting it lets more paths meet.
    for (auto& ending : endings) ending.second = known_.complete();
  } else if (token != '~' && open.later != kNone) {
    open.later = known_.step(open.later, token);
  } else if (token != '~') {
    for (auto& ending : endings) ending.second = known_.step(ending.second, token);
    keep_endings([](Match match) { return match != KnownUnits::kFailed; });
  }
  if (open.lemma == KnownUnits::kFailed || open.later == KnownUnits::kFailed || endings.empty())
    return kRejected;
  return open.in_tail || tail_may_follow ? store(open) : settle(open);
}

Rule::Position Rule::settle(const Open& open) {
  const Span<State> ends = known_.states(open.lemma);
  std::vector<State> reached;
  for (const auto& [state, match] : open.endings) {
    if (!std::binary_search(ends.begin(), ends.end(), state)) continue;
    reached.insert(reached.end(), known_.states(match).begin(), known_.states(match).end());
  }
  if (reached.empty()) return kRejected;
  return at(kSettled, open.later == kNone ? known_.match_of(reached) : open.later);
}

Rule::Position Rule::store(const Open& open) {
  std::vector<std::uint32_t> words{open.in_tail, open.lemma, open.later};
  for (const auto& [state, match] : open.endings) words.insert(words.end(), {state, match});
  const std::uint32_t number = opens_.intern(words);
  check_size(opens_.size(), opens_.item_count());
  return number << 2 | kOpen;
}

Rule::Open Rule::load(Position position) const {
  const Span<std::uint32_t> words = opens_[position >> 2];
  Open open{words[0] != 0, words[1], words[2], {}};
  for (std::size_t i = 3; i < words.size(); i += 2)
    open.endings.emplace_back(words[i], words[i + 1]);
  return open;
}

}  // namespace fst
