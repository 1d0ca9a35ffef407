#include "dix/entries.h"

#include <algorithm>

#include "dix/compiler.h"

namespace fst::dix {
namespace {

using Kind = Piece::Kind;

constexpr std::size_t kMaxForms = 1000;
constexpr std::size_t kMaxStems = 64;
constexpr std::size_t kMaxBytes = 2000;

bool is_tag(Symbol symbol) { return symbol < 0; }

}  // namespace

EntryText::EntryText(const Dictionary& dictionary) : dictionary_(dictionary) {
  for (const Group& group : dictionary.groups) pardefs_.emplace(group.paradigm, &group);
}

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

template <class Item, class Expand>
const std::vector<Item>& EntryText::expand_paradigm(
    std::map<std::uint32_t, std::vector<Item>>& known, std::uint32_t paradigm, unsigned depth,
    Expand expand) {
  // It is listed as empty while it is being expanded, which cuts any cycle.
  const auto [place, added] = known.try_emplace(paradigm);
  if (!added || depth > kMaxParadigmDepth) return place->second;
  std::vector<Item> items;
  for (auto [pardef, end] = pardefs_.equal_range(paradigm); pardef != end; ++pardef) {
    for (const Entry& entry : dictionary_.entries_of(*pardef->second)) {
      if (dictionary_.filters[entry.filter].ignored() || items.size() >= kMaxForms) continue;
      for (Item& item : expand(entry)) {
        if (std::find(items.begin(), items.end(), item) == items.end())
          items.push_back(std::move(item));
      }
    }
  }
  return place->second = std::move(items);
}

std::vector<Form> EntryText::forms(const Entry& entry, unsigned depth) {
  std::vector<Form> heads{{"", "", dictionary_.filters[entry.filter].restriction}};
  for (const Piece& piece : dictionary_.pieces_of(entry)) {
    if (piece.kind == Kind::kRegex) return {};
    if (piece.kind == Kind::kFault) continue;
    std::vector<Form> own, joined;
    if (piece.kind != Kind::kParadigm) {
      own.emplace_back(spell(dictionary_.symbols_of(piece, Side::kLeft)),
                       spell(dictionary_.symbols_of(piece, Side::kRight)), "");
    }
    const auto inner = [&](const Entry& part) { return forms(part, depth + 1); };
    const std::vector<Form>& tails =
        own.empty() ? expand_paradigm(forms_, piece.left, depth, inner) : own;
    for (const auto& [left, right, only] : heads) {
      for (const auto& [more_left, more_right, also_only] : tails) {
        if (joined.size() == kMaxForms || left.size() + right.size() > kMaxBytes) break;
        if (only.empty() || also_only.empty() || only == also_only) {
          joined.emplace_back(left + more_left, right + more_right,
                              only.empty() ? also_only : only);
        }
      }
    }
    heads = std::move(joined);
  }
  return heads;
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
    const auto inner = [&](const Entry& part) { return stems(part, side, depth + 1); };
    const bool may_stay_open = depth > 0 || &piece != pieces.end() - 1;
    for (const auto& [tail, tagged] :
         own.empty() ? expand_paradigm(stems_[side == Side::kRight], piece.left, depth, inner)
                     : own) {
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
