#include "lint/dix_heads.h"

namespace fst::lint {
namespace {

constexpr std::size_t kMostHeads = 64, kLongestHead = 1000;

}  // namespace

std::size_t lemma_size(const Symbols& symbols) {
  const auto tag = std::find_if(symbols.begin(), symbols.end(), [](Symbol s) { return s < 0; });
  return static_cast<std::size_t>(tag - symbols.begin());
}

std::string spelt(const Alphabet& alphabet, Span<Symbol> symbols) {
  std::string text;
  for (const Symbol symbol : symbols) {
    if (symbol != dix::kBoundary) alphabet.spell(symbol, text);
  }
  return text;
}

// A paradigm is defined before it is used, so one pass in the file's order finds them all.
Heads::Heads(const dix::Dictionary& dictionary, dix::Side side)
    : dictionary_(dictionary),
      side_(side),
      paradigms_(dictionary.paradigm_names.size()),
      heads_(kMostHeads),
      ended_(kMostHeads) {
  for (const dix::Group& group : dictionary.groups) {
    if (group.paradigm == kNone) continue;
    Choices& choices = paradigms_[group.paradigm];
    for (const dix::Entry& entry : dictionary.entries_of(group)) {
      if (choices.endless || dictionary.filters[entry.filter].ignored()) continue;
      const Span<Symbols> heads = of(entry);
      choices.endless = heads.empty();
      for (const Symbols& head : heads) {
        const auto end = head.begin() + std::min(head.size(), lemma_size(head) + 1);
        const auto same = [&](const Symbols& known) {
          return std::equal(known.begin(), known.end(), head.begin(), end);
        };
        if (std::none_of(choices.heads.begin(), choices.heads.end(), same))
          choices.heads.emplace_back(head.begin(), end);
      }
      choices.endless |= choices.heads.size() > kMostHeads;
    }
  }
}

Span<Symbols> Heads::of(const dix::Entry& entry) {
  using Kind = dix::Piece::Kind;
  count_ = 1;
  heads_[0].clear();
  ended_[0] = false;
  for (const dix::Piece& piece : dictionary_.pieces_of(entry)) {
    if (piece.kind == Kind::kRegex || piece.kind == Kind::kFault) return {};
    if (piece.kind == Kind::kParadigm) {
      if (!branch(paradigms_[piece.left])) return {};
      continue;
    }
    for (std::size_t i = 0; i < count_; ++i) {
      if (ended_[i]) continue;
      const Span<Symbol> symbols = dictionary_.symbols_of(piece, side_);
      Symbols& head = heads_[i];
      const auto added = head.insert(head.end(), symbols.begin(), symbols.end());
      head.erase(std::remove(added, head.end(), dix::kBoundary), head.end());
    }
  }
  return {heads_.data(), heads_.data() + count_};
}

bool Heads::gives_tags(std::uint32_t paradigm) const {
  const std::vector<Symbols>& heads = paradigms_[paradigm].heads;
  return std::any_of(heads.begin(), heads.end(),
                     [](const Symbols& head) { return lemma_size(head) < head.size(); });
}

bool Heads::branch(const Choices& paradigm) {
  for (std::size_t i = 0, before = count_; i < before; ++i) {
    if (lemma_size(heads_[i]) < heads_[i].size()) {
      ended_[i] = true;
      continue;
    }
    const std::size_t ways = paradigm.heads.size();
    if (paradigm.endless || ways == 0 || count_ + ways - 1 > kMostHeads) return false;
    for (std::size_t way = ways; way-- > 0;) {
      const std::size_t at = way == 0 ? i : count_++;
      const Symbols& rest = paradigm.heads[way];
      if (at != i) heads_[at] = heads_[i];
      heads_[at].insert(heads_[at].end(), rest.begin(), rest.end());
      ended_[at] = !rest.empty() && rest.back() < 0;
      if (heads_[at].size() > kLongestHead) return false;
    }
  }
  return true;
}

}  // namespace fst::lint
