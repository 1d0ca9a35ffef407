// Finding <= rules that demand different forms of one symbol in one place, and resolving that.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <vector>

#include "twol/grammar.h"

namespace fst::hfst::twol {

using Contexts = std::shared_ptr<const Language>;

// No word in which both rules apply has any form.
struct Conflict {
  const Rule *earlier, *later;
  std::vector<PairId> example;  // A shortest word, with kPlace where both apply.
};

class LeftConflicts {
 public:
  // `words` are those in which the edge stands only at both ends, with a place in each.
  LeftConflicts(const Grammar& grammar, Language words, Algebra& algebra, const Limits& limits);

  // Takes each <= rule with a centre of one pair, in the file's order. `contexts` must stay where
  // it is. If `resolves`, a context that lies within another is taken out of the other.
  void add(const Rule& rule, Contexts& contexts, bool resolves);

  // One for each two rules of the file, as far as a fair amount of work finds them.
  std::vector<Conflict> remaining();

 private:
  struct Coercion {
    const Rule* rule;
    Contexts* contexts;
  };

  bool narrow_if_wider(Contexts& wide, const Language& narrow);

  const Grammar& grammar_;
  const Language words_;
  Algebra& algebra_;
  Limits limits_;
  std::map<SymbolId, std::vector<Coercion>> by_input_;
};

}  // namespace fst::hfst::twol
