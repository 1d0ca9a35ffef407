#include "hfst/operations.h"

namespace fst::hfst {
namespace {

bool is_open(Sym symbol) { return symbol == kUnknown || symbol == kIdentity; }

// Adds the arcs that `arc` stood for while `added` were unknown.
void spell_out(const Transition& arc, const std::vector<Sym>& added,
               std::vector<Transition>& arcs) {
  const auto add = [&](Sym input, Sym output) {
    arcs.push_back({input, output, arc.weight, arc.target});
  };
  for (const Sym symbol : added) {
    if (arc.input == kIdentity) {
      add(symbol, symbol);
      continue;
    }
    if (arc.input == kUnknown) add(symbol, arc.output);
    if (arc.output == kUnknown) add(arc.input, symbol);
    if (arc.input != kUnknown || arc.output != kUnknown) continue;
    for (const Sym other : added) {
      if (other != symbol) add(symbol, other);
    }
    check_size(0, arcs.size());
  }
  check_size(0, arcs.size());
}

}  // namespace

Fst invert(Fst fst) {
  for (Transition& arc : fst.arcs) std::swap(arc.input, arc.output);
  return fst;
}

Fst harmonised(Fst fst, Symbols symbols) {
  std::vector<Sym> added, renamed;
  for (Sym symbol = 0; symbol < symbols.size(); ++symbol) {
    if (fst.symbols.find(symbols[symbol]) == kNone && !is_flag(symbols[symbol]))
      added.push_back(symbol);
  }
  for (const std::string& name : fst.symbols.names()) renamed.push_back(symbols.add(name));
  fst.symbols = std::move(symbols);
  bool open = false;
  for (Transition& arc : fst.arcs) {
    arc.input = renamed[arc.input];
    arc.output = renamed[arc.output];
    open |= is_open(arc.input) || is_open(arc.output);
  }
  if (!open || added.empty()) return fst;

  Fst result;
  for (State state = 0; state < fst.size(); ++state) {
    const Span<Transition> arcs = fst.arcs_of(state);
    result.arcs.insert(result.arcs.end(), arcs.begin(), arcs.end());
    for (const Transition& arc : arcs) {
      if (is_open(arc.input) || is_open(arc.output)) spell_out(arc, added, result.arcs);
    }
    result.close_state(fst.final_weights[state]);
  }
  result.name = std::move(fst.name);
  result.symbols = std::move(fst.symbols);
  return result;
}

void harmonise(Fst& first, Fst& second) {
  second = harmonised(std::move(second), first.symbols);
  first = harmonised(std::move(first), second.symbols);
}

}  // namespace fst::hfst
