// Keeping the analyses that a bilingual dictionary can translate.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "automata/automaton.h"

namespace fst {

struct TrimOptions {
  bool tilde_joins = false;
  // A section named here is trimmed against the bidix section of its name, and no other is.
  std::set<std::string> match_sections;
  std::vector<std::string> keep;
  // The lsx dictionaries that run before the bidix, in order.
  std::vector<const Transducer*> separable;
};

struct Trimmed {
  Transducer transducer;  // Minimal, and without the sections that emptied.
  // The analyser's paths, and how many of them are left.
  double paths = 0, kept_paths = 0;
  bool uncounted =
      false;  // Whether paths through loops or character classes were left out of both.
};

Trimmed trim(const Transducer& analyser, const Transducer& bidix, const TrimOptions& options);

}  // namespace fst
