// How a dictionary's entries begin once their paradigms are written out: lemma, then tags.
#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "dix/model.h"

namespace fst::lint {

// Letters, with tags as their negative symbols.
using Symbols = std::vector<Symbol>;

// An entry's line, and the bytes at which it starts and ends.
using EntryPlace = std::tuple<dix::Line, std::uint32_t, std::uint32_t>;
inline EntryPlace place_of(const dix::Entry& entry) { return {entry.line, entry.start, entry.end}; }

// The number of symbols before the first tag.
std::size_t lemma_size(const Symbols& symbols);
std::string spelt(const Alphabet& alphabet, Span<Symbol> symbols);

// One side of a dictionary. It is for one thread.
class Heads {
 public:
  Heads(const dix::Dictionary& dictionary, dix::Side side);

  // Each way that the entry can begin: up to the first tag that a paradigm gives, or else up to
  // the first paradigm after a tag of its own. None if a regular expression or a great many
  // choices make the lemma. Valid until the next call.
  Span<Symbols> of(const dix::Entry& entry);
  // Whether any choice of the paradigm comes to a tag.
  bool gives_tags(std::uint32_t paradigm) const;

 private:
  struct Choices {
    std::vector<Symbols> heads;
    bool endless = false;
  };

  bool branch(const Choices& paradigm);

  const dix::Dictionary& dictionary_;
  const dix::Side side_;
  std::vector<Choices> paradigms_;
  // The first `count_` are in use. The others keep their memory, since entries are many.
  std::vector<Symbols> heads_;
  std::vector<bool> ended_;
  std::size_t count_ = 0;
};

}  // namespace fst::lint
