#include "dix/entries.h"

#include <algorithm>

#include "dix/compiler.h"

namespace fst::dix {
namespace {

using Kind = Piece::Kind;

constexpr std::size_t kMaxParadigmStems = 1000;
constexpr std::size_t kMaxStems = 64;
constexpr std::size_t kMaxBytes = 2000;

bool is_tag(Symbol symbol) { return symbol < 0; }

}  // namespace

std::string EntryText::spell(Span<Symbol> symbols) const {
  std::string text;
  for (const Symbol symbol : symbols) {
    if (symbol != kBoundary) dictionary_.alphabet.spell(symbol, text);
  }
  return text;
}

std::string EntryText::side(const Entry& entry, Side side) const {
  std::string text;
  for (const Piece& piece : dictionary_.pieces_of(entry)) {
    if (piece.kind != Kind::kParadigm && piece.kind != Kind::kFault)
      text += spell(dictionary_.symbols_of(piece, side));
  }
  return text;
}

const std::vector<EntryText::Stem>& EntryText::paradigm_stems(std::uint32_t paradigm, Side side,
                                                              unsigned depth) {
  // It is listed as empty while it is being worked out, which cuts any cycle.
  const auto [place, added] = stems_[side == Side::kRight].try_emplace(paradigm);
  if (!added || depth > kMaxParadigmDepth) return place->second;
  std::vector<Stem> found;
  for (auto [pardef, end] = pardefs_.equal_range(paradigm); pardef != end; ++pardef) {
    for (const Entry& entry : dictionary_.entries_of(*pardef->second)) {
      if (dictionary_.filters[entry.filter].ignored() || found.size() >= kMaxParadigmStems)
        continue;
      for (Stem& stem : stems(entry, side, depth + 1)) {
        if (std::find(found.begin(), found.end(), stem) == found.end())
          found.push_back(std::move(stem));
      }
    }
  }
  return place->second = std::move(found);
}

std::vector<EntryText::Stem> EntryText::stems(const Entry& entry, Side side, unsigned depth) {
  const Span<Piece> pieces = dictionary_.pieces_of(entry);
  std::vector<Stem> open{{"", false}}, ended;
  for (const Piece& piece : pieces) {
    if (piece.kind == Kind::kRegex) return ended;
    if (piece.kind == Kind::kFault || open.empty()) continue;
    std::vector<Stem> own, joined;
    if (piece.kind != Kind::kParadigm) {
      const Span<Symbol> symbols = dictionary_.symbols_of(piece, side);
      const Symbol* tag = std::find_if(symbols.begin(), symbols.end(), is_tag);
      own.emplace_back(spell({symbols.begin(), tag}), tag != symbols.end());
    }
    const bool may_stay_open = depth > 0 || &piece != pieces.end() - 1;
    for (const auto& [tail, tagged] : own.empty() ? paradigm_stems(piece.left, side, depth) : own) {
      std::vector<Stem>& into = tagged ? ended : joined;
      for (const Stem& head : open) {
        if (into.size() == kMaxStems || head.first.size() > kMaxBytes ||
            (!tagged && !may_stay_open))
          break;
        into.emplace_back(head.first + tail, tagged);
      }
    }
    open = std::move(joined);
  }
  if (depth > 0) ended.insert(ended.end(), open.begin(), open.end());
  return ended;
}

std::vector<std::string> EntryText::lemmas(const Entry& entry, Side side) {
  if (pardefs_.empty()) {
    for (const Group& group : dictionary_.groups) pardefs_.emplace(group.paradigm, &group);
  }
  std::vector<std::string> found;
  for (Stem& stem : stems(entry, side, 0)) found.push_back(std::move(stem.first));
  for (const Piece& piece : dictionary_.pieces_of(entry)) {
    if (piece.kind != Kind::kPair && piece.kind != Kind::kIdentity) continue;
    const Span<Symbol> symbols = dictionary_.symbols_of(piece, side);
    const Symbol* tail = std::find(symbols.begin(), symbols.end(), '#');
    if (tail != symbols.end())
      found.push_back(spell({tail, std::find_if(tail, symbols.end(), is_tag)}));
  }
  return found;
}

}  // namespace fst::dix
