#include "lint/dix_sides.h"

#include <map>

namespace fst::lint {
namespace {

using dix::Side;

// Searching is slow, and if more words than this are missing, typos are not the reason.
constexpr std::size_t kMostSearched = 2000;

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

Unit unit_of(const Word& word) { return {encode_utf8(word.lemma + word.tail), word.tags}; }

std::uint64_t key_of(const Word& word) {
  std::uint64_t key = word.tags.empty() ? 0 : std::hash<std::string>()(word.tags[0]);
  for (const auto* part : {&word.lemma, &word.tail}) {
    for (const char32_t c : *part) key = mix(key + c);
  }
  return key;
}

template <class Visit>
void for_entries_in_use(const dix::Dictionary& bidix, Visit visit) {
  for (const dix::Group& group : bidix.groups) {
    if (group.paradigm != kNone) continue;
    for (const dix::Entry& entry : bidix.entries_of(group)) {
      if (!bidix.filters[entry.filter].ignored()) visit(entry, bidix.filters[entry.filter]);
    }
  }
}

class DoubtFinder {
 public:
  DoubtFinder(const dix::Dictionary& bidix, bool left_to_right, Lexicon& analyser,
              Lexicon& generator)
      : bidix_(bidix),
        other_way_(left_to_right ? "RL" : "LR"),
        sources_(bidix, left_to_right ? Side::kLeft : Side::kRight),
        targets_(bidix, left_to_right ? Side::kRight : Side::kLeft),
        analyser_(analyser),
        generator_(generator) {}

  Doubts find() && {
    for_entries_in_use(bidix_, [&](const dix::Entry& entry, const dix::Filter& filter) {
      if (filter.restriction != other_way_) check(entry);
    });
    for (const auto& [entry, slots] : omissions_) {
      const auto is_usually_given = [&](const Slot& slot) {
        const auto [given, omitted] = counts_[slot];
        return given >= omitted * std::min(omitted, 10);
      };
      if (!std::all_of(slots.begin(), slots.end(), is_usually_given)) continue;
      std::vector<std::string> tags;
      for (const Slot& slot : slots) tags.push_back(std::get<2>(slot));
      doubts_.short_of_tags.emplace_back(translation_of(*entry), std::move(tags));
    }
    for (const auto& [number, entries] : rivals_) {
      const auto has_weight = [](const dix::Entry* entry) { return entry->weight != 0; };
      if (std::any_of(entries.begin(), entries.end(), has_weight)) continue;
      doubts_.rivals.emplace_back();
      for (const dix::Entry* entry : entries)
        doubts_.rivals.back().push_back(translation_of(*entry));
    }
    return std::move(doubts_);
  }

 private:
  // A target's first tag, a place among its tags, and the tag there.
  using Slot = std::tuple<Symbol, std::size_t, std::string>;

  void check(const dix::Entry& entry) {
    const Span<Symbols> sources = sources_.of(entry), targets = targets_.of(entry);
    if (sources.size() != 1 || targets.size() != 1) return;
    const Word source = word_of(sources[0], bidix_.alphabet, true);
    const Word target = word_of(targets[0], bidix_.alphabet, true);
    if (source.tags.empty() || target.tags.empty() || !analyser_.has(source)) return;
    if (const auto number = seen_.intern(sources[0]); number == first_entries_.size()) {
      first_entries_.push_back(&entry);
    } else {
      rivals_.try_emplace(number, 1, first_entries_[number]).first->second.push_back(&entry);
    }
    if (target.lemma.empty()) return;
    if (generator_.has(target)) {
      if (is_spelt_out(entry))
        count_tags(entry, source, target, targets[0][lemma_size(targets[0])]);
    } else if (!generator_.has(word_of(targets[0], bidix_.alphabet, false))) {
      doubts_.unknown_targets.push_back(translation_of(entry));
    }
  }

  // A paradigm may add tags that the heads do not show.
  bool is_spelt_out(const dix::Entry& entry) const {
    const Span<dix::Piece> pieces = bidix_.pieces_of(entry);
    return std::none_of(pieces.begin(), pieces.end(), [](const dix::Piece& piece) {
      return piece.kind == dix::Piece::Kind::kParadigm;
    });
  }

  void count_tags(const dix::Entry& entry, const Word& source, const Word& target, Symbol first) {
    for (std::size_t at = 1; at < target.tags.size(); ++at)
      ++counts_[{first, at, target.tags[at]}].first;
    if (!source.tail.empty() || !target.tail.empty()) return;
    const auto fits = [](const auto& wanted, const auto& given) {
      const auto &needed = wanted.second, &brought = given.second;
      return wanted.first || std::find_first_of(needed.begin(), needed.end(), brought.begin(),
                                                brought.end()) != needed.end();
    };
    if (fits(generator_.some_next_tags(target), analyser_.some_next_tags(source))) return;
    const auto wanted = generator_.next_tags(target);
    const std::vector<std::string>& needed = wanted.second;
    if (needed.empty() || fits(wanted, analyser_.next_tags(source))) return;
    omissions_.emplace_back(&entry, std::vector<Slot>{});
    for (const std::string& tag : needed) {
      omissions_.back().second.emplace_back(first, target.tags.size(), tag);
      ++counts_[omissions_.back().second.back()].second;
    }
  }

  Translation translation_of(const dix::Entry& entry) {
    const dix::Filter& f = bidix_.filters[entry.filter];
    return {place_of(entry), unit_of(word_of(sources_.of(entry)[0], bidix_.alphabet, true)),
            unit_of(word_of(targets_.of(entry)[0], bidix_.alphabet, true)),
            !(f.alt + f.variant + f.left_variant + f.right_variant).empty()};
  }

  const dix::Dictionary& bidix_;
  const std::string other_way_;
  Heads sources_, targets_;
  Lexicon &analyser_, &generator_;
  SequenceInterner<Symbol> seen_;
  std::vector<const dix::Entry*> first_entries_;
  std::map<std::uint32_t, std::vector<const dix::Entry*>> rivals_;
  // How many entries give the tag there, and how many leave it out though it is needed.
  std::map<Slot, std::pair<int, int>> counts_;
  std::vector<std::pair<const dix::Entry*, std::vector<Slot>>> omissions_;
  Doubts doubts_;
};

}  // namespace

std::vector<MissingSide> missing_sides(const dix::Dictionary& bidix, bool left, bool is_read,
                                       const std::vector<Lexicon*>& language) {
  if (language.empty()) return {};
  Heads heads(bidix, left ? Side::kLeft : Side::kRight);
  KeyInterner translated;
  std::vector<std::pair<EntryPlace, Word>> missing;
  for_entries_in_use(bidix, [&](const dix::Entry& entry, const dix::Filter& filter) {
    const bool reads = is_read && filter.restriction != (left ? "RL" : "LR");
    bool known = false;
    Word word;
    for (const Symbols& head : heads.of(entry)) {
      word = word_of(head, bidix.alphabet, reads);
      translated.intern(key_of(word));
      for (Lexicon* lexicon : language) known = known || lexicon->has(word);
    }
    if (!known && !word.lemma.empty()) missing.emplace_back(place_of(entry), std::move(word));
  });
  std::vector<MissingSide> sides;
  for (const auto& [place, word] : missing) {
    std::vector<std::pair<Unit, bool>> similar;
    const bool searches = missing.size() <= kMostSearched;
    for (const Word& other : searches ? language[0]->words_like(word) : std::vector<Word>{})
      similar.emplace_back(unit_of(other), translated.find(key_of(other)) != kNone);
    sides.emplace_back(place, unit_of(word), std::move(similar));
  }
  return sides;
}

Doubts doubts_about(const dix::Dictionary& bidix, bool left_to_right, Lexicon& analyser,
                    Lexicon& generator) {
  return DoubtFinder(bidix, left_to_right, analyser, generator).find();
}

}  // namespace fst::lint
