// A lexicon in lexc: reading it, checking it and compiling it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "automata/fault.h"
#include "hfst/fst.h"

namespace fst::hfst::lexc {

struct Place {
  std::uint32_t file, line;

  std::uint64_t key() const { return pack(file, line); }
};

// Bytes of a file.
struct Range {
  std::uint32_t start = 0, end = 0;
};

// Where an entry and its parts are written. An expression stands for both sides.
struct Written {
  Range whole, upper, lower, continuation;
};

using Fault = FaultAt<Place>;

// The number of the sublexicon "#", which ends a word.
constexpr std::uint32_t kEnd = 0;

struct Entry {
  Place place;
  std::uint32_t sublexicon, continuation;
  // Its sides are the runs of `Lexicon::text` between these. They are one run if `lower == end`
  // and it is not `is_pair`. A 0 in the source is an epsilon there.
  std::uint32_t upper, lower, end;
  bool is_pair;
  std::uint32_t expression;  // An index into `Lexicon::expressions`, or kNone.
  float weight;
  Written written;
};

struct Sublexicon {
  std::string name;
  Place place{0, 0};  // Of its LEXICON line. The line is 0 if it has none.
  Range written{};    // Its name on that line.
};

struct Lexicon {
  Span<Sym> upper(const Entry& entry) const {
    return {text.data() + entry.upper, text.data() + entry.lower};
  }
  Span<Sym> lower(const Entry& entry) const {
    return entry.is_pair ? Span<Sym>{text.data() + entry.lower, text.data() + entry.end}
                         : upper(entry);
  }
  bool is_defined(std::uint32_t sublexicon) const {
    return sublexicon == kEnd || sublexicons[sublexicon].place.line != 0;
  }

  std::shared_ptr<const std::vector<std::string>> files;
  Symbols symbols;
  std::vector<std::pair<std::string, Place>> declared;       // The multi-character symbols.
  std::vector<Range> declared_ranges;                        // One for each of those.
  std::vector<std::pair<std::uint32_t, Range>> definitions;  // A file, and an expression in it.
  std::vector<Sublexicon> sublexicons{{"#"}};
  std::uint32_t first = kEnd, root = kEnd;
  std::vector<Entry> entries;  // In order of place.
  std::vector<Sym> text;
  std::vector<Fst> expressions;  // Each has a table of symbols of its own.
  std::vector<Fault> faults;
  // The lines that cannot be left out without changing how others read, as ascending keys.
  std::vector<std::uint64_t> binding_lines;
  bool has_syntax_error = false;
};

// The files are UTF-8 with LF line ends. They are read as if joined, but each may start with
// declarations of its own.
Lexicon read(std::vector<std::string> files);

// The lexicon as `grep -v` would leave it, without the lines that hold any of `marks`.
Lexicon without_lines(const Lexicon& lexicon, const std::vector<std::string>& marks);

// Sublexicons that are not defined or not used, and flag diacritics on one side of an entry.
std::vector<Fault> link_faults(const Lexicon& lexicon, bool align);

// For each entry, whether it is on a way from the root to the end of a word.
std::vector<std::uint8_t> live_entries(const Lexicon& lexicon);

// Fills `pairs` with those of an entry that is no expression. `align` is
// hfst-lexc's -A, which pairs like symbols only.
void pair_up(const Lexicon& lexicon, const Entry& entry, bool align,
             std::vector<std::pair<Sym, Sym>>& pairs);

// The minimal transducer, from analyses to forms.
Fst compile(const Lexicon& lexicon, bool align);

// The entries that spell `symbols` on one side of a word, each with the number of symbols before
// it; of several ways, the one with least on the other side. None if there is no way.
std::vector<std::pair<std::uint32_t, std::size_t>> trace(const Lexicon& lexicon,
                                                         const std::vector<std::string>& symbols,
                                                         bool upper);

}  // namespace fst::hfst::lexc
