// A .dix file as read: what both directions and all variants are compiled from.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "automata/alphabet.h"
#include "automata/fault.h"

namespace fst::dix {

using Line = std::uint32_t;

// Stands for <m/>, which is a character only when boundaries are kept.
constexpr Symbol kBoundary = kLastCodePoint + 1;

using Fault = FaultAt<Line>;

// One child of an entry.
struct Piece {
  enum class Kind : std::uint8_t {
    kPair,      // Symbols [left, right) against [right, end).
    kIdentity,  // Symbols [left, end) on both sides.
    kRegex,     // Symbols [left, end) are its text.
    kParadigm,  // `left` is the paradigm's number.
    kFault,     // `left` indexes `latent_faults`: lt-comp minds only if it compiles the entry.
  };
  Kind kind;
  std::uint32_t left, right = 0, end = 0;
};

// The attributes that decide whether an entry is compiled. Entries share them.
struct Filter {
  std::string restriction, ignore, alt, variant, left_variant, right_variant;

  bool ignored() const { return ignore == "yes"; }
};

struct Entry {
  Line line;
  std::uint32_t filter;
  std::uint32_t first_piece, end_piece;
  std::uint32_t first_lemma_byte, end_lemma_byte;
  double weight;
  std::uint32_t start, end;  // The bytes of the <e>.
};

// A <pardef> or a <section>.
struct Group {
  std::string name;        // For a section, `id@type`.
  std::uint32_t paradigm;  // kNone for a section. Pardefs of one name have one number.
  Line line;
  std::uint32_t first_entry, end_entry;
};

enum class Side { kLeft, kRight };

struct Dictionary {
  Alphabet alphabet;  // The letters and tags, with no pairs yet.
  std::vector<std::string> paradigm_names;
  std::vector<Group> groups;
  std::vector<Entry> entries;
  std::vector<Piece> pieces;
  std::vector<Symbol> symbols;
  std::vector<Filter> filters;
  std::string lemmas;  // The lm attributes, end to end.
  std::vector<Fault> faults, latent_faults;
  std::size_t source_bytes = 0;

  Span<Entry> entries_of(const Group& group) const {
    return {entries.data() + group.first_entry, entries.data() + group.end_entry};
  }
  Span<Piece> pieces_of(const Entry& entry) const {
    return {pieces.data() + entry.first_piece, pieces.data() + entry.end_piece};
  }
  std::string_view lemma_of(const Entry& entry) const {
    return std::string_view(lemmas).substr(entry.first_lemma_byte,
                                           entry.end_lemma_byte - entry.first_lemma_byte);
  }
  // Not for a paradigm or a fault.
  Span<Symbol> symbols_of(const Piece& piece, Side side) const {
    const bool paired = piece.kind == Piece::Kind::kPair;
    return {symbols.data() + (paired && side == Side::kRight ? piece.right : piece.left),
            symbols.data() + (paired && side == Side::kLeft ? piece.right : piece.end)};
  }
};

// Reads UTF-8 with LF line ends and checks it against dix.dtd. Whether it is well-formed is for
// lxml to say: given text that is not, this is safe, but its result means little.
Dictionary read_dictionary(std::string_view xml);

}  // namespace fst::dix
