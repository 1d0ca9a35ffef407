// The regular expressions of <re>.
#pragma once

#include "dix/graph.h"

namespace fst::dix {

// What is wrong with an expression, as a phrase for the user.
struct BadRegex {
  std::string reason;
};

// Adds the expression after `from` and returns the state where it ends. Pairs are numbered from
// left to right, and within a class in the order of code points.
State add_regex(Span<Symbol> text, State from, Graph& graph, Alphabet& alphabet,
                std::size_t max_arcs);

}  // namespace fst::dix
