// Asking an analyser what it holds. Analyses are in stream form, and surface forms are plain.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "automata/automaton.h"

namespace fst {

using Path = std::pair<std::string, std::string>;  // The surface form and the analysis.

// The distinct analyses of exactly this form, in every section. It stops at a thousand.
std::vector<std::string> lookup(const Transducer& transducer, const std::string& surface);

// Nothing if there is no end to them. If `thin`, as many as a thin PathLister gives.
std::optional<double> count_section(const Transducer& transducer, const std::string& section,
                                    bool thin);

// Up to `count` distinct paths, the same on every machine for one seed.
std::vector<Path> sample(const Transducer& transducer, const std::string& section,
                         std::size_t count, std::uint64_t seed, bool hidden);

// Each first lemma, with its tails, and the tag after it. Regular expressions are left out.
std::vector<std::pair<std::string, std::string>> lemmas(const Transducer& transducer);

// Walks depth-first through the paths, holding only the current one. Arcs that close a loop are
// left out.
class Walk {
 public:
  explicit Walk(const Automaton& automaton);

  // Moves to the next path, and says whether there was one.
  bool advance();
  const std::vector<Label>& labels() const { return labels_; }

 private:
  bool enter(State state);

  const Automaton automaton_;
  std::vector<std::pair<State, std::uint32_t>> stack_;  // With the next arc of each.
  std::vector<Label> labels_;
  bool started_ = false;
};

// What each label adds to a Path.
class Spellings {
 public:
  // With `hidden`, analyses keep their compound tags.
  Spellings(const Alphabet& alphabet, bool hidden);
  Path operator()(const std::vector<Label>& labels) const;

 private:
  std::vector<Path> pieces_;
};

// Lists a section's paths a batch at a time.
class PathLister {
 public:
  // If `thin`, one character stands for each character class.
  PathLister(const Transducer& transducer, const std::string& section, bool hidden, bool thin);

  // Fewer than `count` at the end.
  std::vector<Path> take(std::size_t count);

 private:
  const Spellings spell_;
  Walk walk_;
};

}  // namespace fst
