// The two ways of starting that lt-comp refuses in a section, since lt-proc cannot use them.
#pragma once

#include <unordered_set>
#include <vector>

#include "automata/automaton.h"

namespace fst::dix {

struct Opening {
  bool empty = false;  // Some path reads nothing at all.
  bool blank = false;  // Some path reads a space first.
};

inline Opening opening_of(const Automaton& automaton, const Alphabet& alphabet) {
  Opening opening;
  std::vector<State> pending{automaton.initial};
  std::unordered_set<State> seen{automaton.initial};
  while (!pending.empty()) {
    const State state = pending.back();
    pending.pop_back();
    opening.empty |= automaton.is_final[state] != 0;
    for (const Arc& arc : automaton.arcs_of(state)) {
      const Symbol input = alphabet.pair(arc.label).input;
      opening.blank |= input == ' ' && arc.target != state;
      if (input == 0 && seen.insert(arc.target).second) pending.push_back(arc.target);
    }
  }
  return opening;
}

}  // namespace fst::dix
