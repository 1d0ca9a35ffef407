// Compiles one direction and variant of a dictionary as lt-comp does.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "automata/automaton.h"
#include "dix/model.h"

namespace fst::dix {

// The deepest real paradigms nest about ten deep.
constexpr unsigned kMaxParadigmDepth = 100;
// A dictionary may expand to kBaseArcs, and kArcsPerByte more for each byte of its file.
constexpr std::size_t kBaseArcs = 4'000'000;
constexpr std::size_t kArcsPerByte = 10;
// Determinising may take this many steps for each of those arcs, since a regular expression
// among the words of a section is followed along every one of them.
constexpr std::size_t kStepsPerArc = 8;

struct Settings {
  Side input;
  std::string alt, variant;
  std::string output_variant;  // Matched with vr when the left side is the input, else with vl.
  bool keep_boundaries;
  std::map<Symbol, std::vector<Symbol>> equivalents;  // From an ACX file, each list ascending.
};

// The transducer is worth keeping only if none of the faults is an error.
struct Compiled {
  Transducer transducer;
  std::vector<Fault> faults;
};

// Only reads `dictionary`, so several threads may compile it at once.
Compiled compile(const Dictionary& dictionary, const Settings& settings);

}  // namespace fst::dix
