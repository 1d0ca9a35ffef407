// The sides of a bidix that its language does not have.
#include "lint/dix_heads.h"
#include "lint/dix_slips.h"

namespace fst::lint {
namespace {

// A side as the monodix has it, where the tail of a multiword comes after the tags.
Word word_of(const Symbols& head, const Alphabet& alphabet, bool all_tags) {
  Word word;
  const auto tags = head.begin() + lemma_size(head);
  const auto tail = head.begin() == tags ? tags : std::find(head.begin() + 1, tags, '#');
  word.lemma.assign(head.begin(), tail);
  word.tail.assign(tail, tags);
  for (auto at = tags; at != head.end() && *at < 0 && (all_tags || at == tags); ++at)
    word.tags.push_back(alphabet.tag_name(*at));
  return word;
}

std::uint64_t key_of(const Word& word) {
  std::uint64_t key = word.tags.empty() ? 0 : std::hash<std::string>()(word.tags[0]);
  for (const auto* part : {&word.lemma, &word.tail}) {
    for (const char32_t c : *part) key = mix(key + c);
  }
  return key;
}

}  // namespace

std::vector<Stranger> strangers_in(const dix::Dictionary& bidix, bool left, bool is_read,
                                   const std::vector<Lexicon*>& language) {
  Heads heads(bidix, left ? dix::Side::kLeft : dix::Side::kRight);
  KeyInterner translated;
  std::vector<std::pair<dix::Line, Word>> missing;
  for (const dix::Group& group : bidix.groups) {
    if (group.paradigm != kNone || language.empty()) continue;
    for (const dix::Entry& entry : bidix.entries_of(group)) {
      const dix::Filter& filter = bidix.filters[entry.filter];
      if (filter.ignored()) continue;
      const bool reads = is_read && filter.restriction != (left ? "RL" : "LR");
      bool known = false;
      Word word;
      for (const Symbols& head : heads.of(entry)) {
        word = word_of(head, bidix.alphabet, reads);
        translated.intern(key_of(word));
        for (Lexicon* lexicon : language) known = known || lexicon->has(word);
      }
      if (!known && !word.lemma.empty()) missing.emplace_back(entry.line, std::move(word));
    }
  }
  std::vector<Stranger> strangers;
  for (const auto& [line, word] : missing) {
    std::vector<std::pair<std::string, bool>> like;
    for (const Word& other : language[0]->words_like(word))
      like.emplace_back(other.spelling(), translated.find(key_of(other)) != kNone);
    strangers.emplace_back(line, word.spelling(), std::move(like));
  }
  return strangers;
}

}  // namespace fst::lint
