// What hfst-minimise does.
#pragma once

#include "hfst/fst.h"

namespace fst::hfst {

// The minimal transducer that is deterministic over pairs of symbols, with its weights pushed
// towards the start. Where the weights allow no such thing, arcs that differ in weight stay apart.
Fst minimise(const Fst& fst, std::size_t max_work = kMaxWork);

// Numbers pairs of symbols, so that the algorithms for automata apply. 0 is epsilon:epsilon.
class PairLabels {
 public:
  PairLabels() { label(kEpsilon, kEpsilon); }
  Label label(Sym input, Sym output) { return pairs_.intern(pack(input, output)); }
  Sym input(Label label) const { return high_half(pairs_[label]); }
  Sym output(Label label) const { return low_half(pairs_[label]); }
  Label size() const { return pairs_.size(); }

  // New pairs are numbered as they come. The result has weights only if some are not 0.
  Automaton encode(const Fst& fst);
  // The initial state must be 0.
  Fst decode(const Automaton& automaton, Symbols symbols) const;

 private:
  KeyInterner pairs_;
};

// The same as `minimise`, for an automaton over pair labels.
Automaton minimise_with_weights(Automaton automaton, std::size_t max_work = kMaxWork);

}  // namespace fst::hfst
