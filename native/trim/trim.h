// Keeping the analyses that a bilingual dictionary can translate.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "automata/automaton.h"
#include "trim/share_arcs.h"

namespace fst {

struct TrimOptions {
  bool tilde_joins = false;
  // A section named here is trimmed against the bidix section of its name, and no other is.
  std::set<std::string> match_sections;
  std::vector<std::string> keep;
  // The lsx dictionaries that run before the bidix, in order.
  std::vector<const Transducer*> separable;
  // The core has no Unicode tables. Without this, every result is deterministic.
  LowerCase lower_case = nullptr;
};

struct Trimmed {
  // Without the sections that emptied. Each is minimal, unless it grew and so has shared arcs.
  Transducer transducer;
  // The analyser's paths, and how many of them are left.
  double paths = 0, kept_paths = 0;
  // Whether paths through loops or character classes were left out of both.
  bool uncounted = false;
};

Trimmed trim(const Transducer& analyser, const Transducer& bidix, const TrimOptions& options);

}  // namespace fst
