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
  }
}

// Those of `symbols` that "any other symbol" stands for in `fst`.
std::vector<Sym> unknown_to(const Fst& fst, const Symbols& symbols) {
  std::vector<Sym> added;
  for (Sym symbol = 0; symbol < symbols.size(); ++symbol) {
    if (fst.symbols.find(symbols[symbol]) == kNone && !is_flag(symbols[symbol]))
      added.push_back(symbol);
  }
  return added;
}

}  // namespace

Fst invert(Fst fst) {
  for (Transition& arc : fst.arcs) std::swap(arc.input, arc.output);
  return fst;
}

bool has_any_symbol(const Fst& fst) {
  return std::any_of(fst.arcs.begin(), fst.arcs.end(), [](const Transition& arc) {
    return is_open(arc.input) || is_open(arc.output);
  });
}

std::size_t arcs_to_spell_out(const Fst& fst, const Symbols& symbols) {
  const std::size_t added = unknown_to(fst, symbols).size();
  std::size_t arcs = 0;
  for (const Transition& arc : fst.arcs) {
    if (arc.input == kUnknown && arc.output == kUnknown) arcs += added * added;
    if (is_open(arc.input) || is_open(arc.output)) arcs += added;
  }
  return arcs;
}

Fst harmonised(Fst fst, Symbols symbols) {
  const std::size_t new_arcs = arcs_to_spell_out(fst, symbols);
  check_size(0, fst.arcs.size() + new_arcs);
  const std::vector<Sym> added = unknown_to(fst, symbols);
  std::vector<Sym> renamed;
  for (const std::string& name : fst.symbols.names()) renamed.push_back(symbols.add(name));
  fst.symbols = std::move(symbols);
  for (Transition& arc : fst.arcs) {
    arc.input = renamed[arc.input];
    arc.output = renamed[arc.output];
  }
  if (new_arcs == 0) return fst;

  Fst result;
  result.arcs.reserve(fst.arcs.size() + new_arcs);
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
