#include "lint/dix_mistakes.h"

#include <optional>

namespace fst::lint {
namespace {

using dix::Side;
using Kind = dix::Piece::Kind;

bool is_text(const dix::Piece& piece) {
  return piece.kind == Kind::kPair || piece.kind == Kind::kIdentity;
}

// Roughly: all that matters is to tell words from punctuation and numbers.
bool is_letter(Symbol c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c < 0x2000) ||
         (c >= 0x3040 && c < 0xFE00);
}

// Scripts after Armenian have uses for joiners, marks of direction and the narrow space.
bool is_invisible(Symbol c, bool in_simple_script) {
  if (c > ' ' && c < 0xA0) return false;
  if (c == '\t' || c == '\n' || c == 0xA0 || c == 0xAD || c == 0x2060 || c == 0xFEFF) return true;
  if (c >= 0x2000 && c <= 0x200B) return true;
  return in_simple_script && ((c >= 0x200C && c <= 0x200F) || (c >= 0x202A && c <= 0x202F));
}

// `starts` and `ends` say whether the symbols are at the very start and end of a word.
bool has_stray_space(Span<Symbol> text, bool starts, bool ends) {
  const auto is_suspect = [](Symbol c) {
    return c >= 0 && (c <= ' ' || c >= 0xA0) && (c == ' ' || is_invisible(c, true));
  };
  if (std::none_of(text.begin(), text.end(), is_suspect)) return false;
  if (std::none_of(text.begin(), text.end(), is_letter) && text[0] >= 0) return false;
  const bool simple =
      std::none_of(text.begin(), text.end(), [](Symbol c) { return c >= 0x590 && is_letter(c); });
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_invisible(text[i], simple)) return true;
    if (text[i] != ' ') continue;
    if (i + 1 == text.size() ? ends : text[i + 1] == ' ' || text[i + 1] < 0) return true;
    if (i == 0 && starts) return true;
  }
  return false;
}

class MistakeFinder {
 public:
  MistakeFinder(const dix::Dictionary& dictionary, bool is_monodix)
      : dictionary_(dictionary), is_monodix_(is_monodix), right_(dictionary, Side::kRight) {
    if (!is_monodix) left_.emplace(dictionary, Side::kLeft);
    pardefs_.resize(dictionary.paradigm_names.size());
  }

  std::vector<Mistake> find() && {
    for (const dix::Group& group : dictionary_.groups) {
      const bool is_section = group.paradigm == kNone;
      HashIndex index;
      std::vector<const dix::Entry*> seen;
      for (const dix::Entry& entry : dictionary_.entries_of(group)) {
        if (dictionary_.filters[entry.filter].ignored()) continue;
        const auto first =
            index.intern(hash_of(entry), [&](auto n) { return are_alike(*seen[n], entry); });
        if (first == seen.size()) {
          seen.push_back(&entry);
          if (!check(entry, is_section) && is_section) check_use(entry, group);
        } else if (!check(entry, is_section)) {
          report("repeated-entry", entry, own_text(entry), "", place_of(*seen[first]));
        }
      }
      if (!is_section) pardefs_[group.paradigm].push_back(&group);
    }
    return std::move(found_);
  }

 private:
  bool report(const char* code, const dix::Entry& entry, std::string subject,
              std::string context = {}, EntryPlace other = {}) {
    found_.emplace_back(code, place_of(entry), std::move(subject), std::move(context), other);
    return true;
  }

  std::string own_text(const dix::Entry& entry) const {
    std::string text;
    for (const dix::Piece& piece : dictionary_.pieces_of(entry)) {
      const Side side = is_monodix_ ? Side::kRight : Side::kLeft;
      if (is_text(piece)) text += spelt(dictionary_.alphabet, dictionary_.symbols_of(piece, side));
    }
    return dictionary_.lemma_of(entry).empty() ? text : std::string(dictionary_.lemma_of(entry));
  }

  // Whether it found anything.
  bool check(const dix::Entry& entry, bool is_section) {
    const Span<dix::Piece> pieces = dictionary_.pieces_of(entry);
    left_heads_ = is_section && left_ ? left_->of(entry) : Span<Symbols>{};
    right_heads_ = is_section ? right_.of(entry) : Span<Symbols>{};
    for (const Span<Symbols> heads : {left_heads_, right_heads_}) {
      for (const Symbols& head : heads) {
        if (has_stray_space(span_of(head), true, false)) return stray(entry, span_of(head));
      }
    }
    for (const dix::Piece& piece : pieces) {
      if (!is_text(piece)) continue;
      const Span<Symbol> right = dictionary_.symbols_of(piece, Side::kRight);
      const bool ends = &piece + 1 == pieces.end() && (is_section || closes_word(right));
      const Span<Symbol> left = dictionary_.symbols_of(piece, Side::kLeft);
      if (has_stray_space(left, false, ends)) return stray(entry, left);
      if (piece.kind == Kind::kPair && has_stray_space(right, false, ends))
        return stray(entry, right);
    }
    return is_monodix_ && check_lemma(entry, right_heads_);
  }

  // Words whose analysis has no tag, and words among the punctuation. A dictionary in which either
  // is the rule has its reasons, so lint/rules/ looks at how many there are.
  void check_use(const dix::Entry& entry, const dix::Group& section) {
    const auto is_word = [](const Symbols& head) {
      const std::size_t size = lemma_size(head);
      return size > 0 && is_letter(head[0]) && is_letter(head[size - 1]);
    };
    const auto lacks_tags = [&](const Symbols& head) {
      return is_word(head) && lemma_size(head) == head.size();
    };
    for (const Span<Symbols> heads : {left_heads_, right_heads_}) {
      if (!heads.empty() && std::all_of(heads.begin(), heads.end(), lacks_tags))
        return void(report("missing-tags", entry, spelt(dictionary_.alphabet, span_of(heads[0]))));
    }
    const std::string_view type = std::string_view(section.name).substr(section.name.rfind('@'));
    if (!is_monodix_ || type != "@inconditional" || right_heads_.empty()) return;
    const Span<dix::Piece> pieces = dictionary_.pieces_of(entry);
    if (!is_word(right_heads_[0]) || pieces.size() != 2 || !is_text(pieces[0])) return;
    const Span<Symbol> stem = dictionary_.symbols_of(pieces[0], Side::kLeft);
    if (pieces[1].kind == Kind::kParadigm && stem.size() > 1 &&
        std::all_of(stem.begin(), stem.end(), is_letter)) {
      report("word-among-punctuation", entry, spelt(dictionary_.alphabet, stem), section.name);
    }
  }

  // In a paradigm, a space at the end may lead on to more words, but hardly after the last tag.
  static bool closes_word(Span<Symbol> analysis) {
    std::size_t size = analysis.size();
    while (size > 0 && analysis[size - 1] == ' ') --size;
    return size > 0 && analysis[size - 1] < 0;
  }

  bool stray(const dix::Entry& entry, Span<Symbol> text) {
    return report("stray-space", entry, spelt(dictionary_.alphabet, text));
  }

  // Such as a paradigm for "not<adv>+" before the stem. The heads are then that word's.
  bool starts_with_another_word(const dix::Entry& entry) const {
    const Span<dix::Piece> pieces = dictionary_.pieces_of(entry);
    return pieces.size() > 1 && pieces[0].kind == Kind::kParadigm &&
           right_.gives_tags(pieces[0].left);
  }

  bool check_lemma(const dix::Entry& entry, Span<Symbols> heads) {
    const std::string_view stated = dictionary_.lemma_of(entry);
    if (stated.empty() || heads.empty() || starts_with_another_word(entry)) return false;
    wanted_.clear();
    for (std::string_view rest = stated; !rest.empty();)
      wanted_.push_back(static_cast<Symbol>(take_utf8(rest)));
    for (const Symbols& head : heads) {
      const auto end = head.begin() + lemma_size(head);
      if (std::equal(head.begin(), end, wanted_.begin(), wanted_.end())) return false;
    }
    // Many entries are filed under one of their forms, such as another spelling.
    steps_left_ = 100000;
    const std::vector<std::size_t> ends = spell_from(entry, 0, 0);
    if (steps_left_ <= 0 || std::count(ends.begin(), ends.end(), wanted_.size())) return false;
    std::string given;
    for (const Symbols& head : heads)
      given += spelt(dictionary_.alphabet, {head.data(), head.data() + lemma_size(head)}) + '\n';
    return report("lemma-mismatch", entry, std::string(stated), given);
  }

  // Where in `wanted_` the entry's surface forms can end, if they start at `start`.
  std::vector<std::size_t> spell_from(const dix::Entry& entry, std::size_t start, int depth) {
    std::vector<std::size_t> ends{start}, next;
    if (--steps_left_ <= 0 || depth > 100) return {};
    for (const dix::Piece& piece : dictionary_.pieces_of(entry)) {
      next.clear();
      for (const std::size_t at : ends) {
        if (is_text(piece)) spell_text(piece, at, next);
        if (piece.kind != Kind::kParadigm) continue;
        for (const dix::Group* group : pardefs_[piece.left]) {
          for (const dix::Entry& inner : dictionary_.entries_of(*group)) {
            for (const std::size_t end : spell_from(inner, at, depth + 1)) next.push_back(end);
          }
        }
      }
      std::sort(next.begin(), next.end());
      ends.assign(next.begin(), std::unique(next.begin(), next.end()));
    }
    return ends;
  }

  void spell_text(const dix::Piece& piece, std::size_t at, std::vector<std::size_t>& ends) const {
    for (const Symbol symbol : dictionary_.symbols_of(piece, Side::kLeft)) {
      if (symbol == dix::kBoundary || symbol == '~') continue;
      if (at == wanted_.size() || wanted_[at++] != symbol) return;
    }
    ends.push_back(at);
  }

  std::uint32_t hash_of(const dix::Entry& entry) const {
    Hasher hasher;
    for (const dix::Piece& piece : dictionary_.pieces_of(entry)) {
      if (!has_symbols(piece)) {
        hasher.add(piece.left);
        continue;
      }
      for (const Side side : {Side::kLeft, Side::kRight}) {
        for (const Symbol symbol : dictionary_.symbols_of(piece, side))
          hasher.add(static_cast<std::uint32_t>(symbol));
      }
    }
    return hasher.hash();
  }

  static bool has_symbols(const dix::Piece& piece) {
    return is_text(piece) || piece.kind == Kind::kRegex;
  }

  bool are_alike(const dix::Entry& first, const dix::Entry& second) const {
    const auto same = [&](const dix::Piece& a, const dix::Piece& b) {
      if (a.kind != b.kind && !(is_text(a) && is_text(b))) return false;
      if (!has_symbols(a)) return a.left == b.left;
      for (const Side side : {Side::kLeft, Side::kRight}) {
        const Span<Symbol> x = dictionary_.symbols_of(a, side), y = dictionary_.symbols_of(b, side);
        if (!std::equal(x.begin(), x.end(), y.begin(), y.end())) return false;
      }
      return true;
    };
    const auto used_when = [&](const dix::Entry& entry) {
      const dix::Filter& f = dictionary_.filters[entry.filter];
      return std::tie(f.restriction, f.alt, f.variant, f.left_variant, f.right_variant,
                      entry.weight);
    };
    const Span<dix::Piece> x = dictionary_.pieces_of(first), y = dictionary_.pieces_of(second);
    return std::equal(x.begin(), x.end(), y.begin(), y.end(), same) &&
           used_when(first) == used_when(second);
  }

  const dix::Dictionary& dictionary_;
  const bool is_monodix_;
  std::optional<Heads> left_;
  Heads right_;
  // Those of the entry at hand.
  Span<Symbols> left_heads_{}, right_heads_{};
  std::vector<std::vector<const dix::Group*>> pardefs_;
  Symbols wanted_;
  long steps_left_ = 0;
  std::vector<Mistake> found_;
};

}  // namespace

std::vector<Mistake> mistakes_in(const dix::Dictionary& dictionary, bool is_monodix) {
  return MistakeFinder(dictionary, is_monodix).find();
}

}  // namespace fst::lint
