#include "hfst/fst.h"

#include "automata/grouping.h"

namespace fst::hfst {
namespace {

std::uint32_t hash_of_name(std::string_view name) {
  Hasher hasher;
  for (const char c : name) hasher.add(static_cast<std::uint8_t>(c));
  return hasher.hash();
}

// Marks all that `next` leads to from the states on `stack`, which are marked already.
template <class Next>
void flood(std::vector<State> stack, std::vector<std::uint8_t>& marked, Next next) {
  while (!stack.empty()) {
    const State state = stack.back();
    stack.pop_back();
    next(state, [&](State other) {
      if (!std::exchange(marked[other], 1)) stack.push_back(other);
    });
  }
}

std::vector<std::uint8_t> useful_states(const Fst& fst) {
  std::vector<std::uint8_t> reached(fst.size()), useful(fst.size());
  std::vector<std::uint32_t> ends(fst.size() + std::size_t{1});
  reached[0] = 1;
  flood({0}, reached, [&](State state, auto visit) {
    for (const Transition& arc : fst.arcs_of(state)) {
      ++ends[arc.target];
      visit(arc.target);
    }
  });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<State> sources(ends.back()), finals;
  for (State state = 0; state < fst.size(); ++state) {
    if (!reached[state]) continue;
    for (const Transition& arc : fst.arcs_of(state)) sources[--ends[arc.target]] = state;
    if ((useful[state] = fst.is_final(state))) finals.push_back(state);
  }
  flood(std::move(finals), useful, [&](State state, auto visit) {
    for (auto at = ends[state]; at < ends[state + 1]; ++at) visit(sources[at]);
  });
  return useful;
}

}  // namespace

Symbols::Symbols() {
  for (const char* name : {"@_EPSILON_SYMBOL_@", "@_UNKNOWN_SYMBOL_@", "@_IDENTITY_SYMBOL_@"})
    add(name);
}

Sym Symbols::add(std::string_view name) {
  const Sym symbol = index_.intern(hash_of_name(name), [&](Sym n) { return names_[n] == name; });
  if (symbol == size()) names_.emplace_back(name);
  return symbol;
}

Sym Symbols::find(std::string_view name) const {
  return index_.find(hash_of_name(name), [&](Sym n) { return names_[n] == name; });
}

bool is_flag(std::string_view name) {
  if (name.size() < 5 || name.front() != '@' || name.back() != '@' || name[2] != '.') return false;
  const bool has_value = name.rfind('.') != 2;
  return std::string_view(has_value ? "PNDRCU" : "DRC").find(name[1]) != std::string_view::npos;
}

Fst FstBuilder::build(Symbols symbols) const {
  Grouping by_source(arcs_.size(), size(), [&](auto arc) { return sources_[arc]; });
  Fst fst;
  fst.symbols = std::move(symbols);
  fst.final_weights = final_weights_;
  fst.first_arc = std::move(by_source.starts);
  fst.arcs.reserve(arcs_.size());
  for (const std::uint32_t arc : by_source.order) fst.arcs.push_back(arcs_[arc]);
  return fst;
}

bool is_empty(const Fst& fst) {
  std::vector<std::uint8_t> reached(fst.size());
  bool empty = true;
  reached[0] = 1;
  flood({0}, reached, [&](State state, auto visit) {
    if (!(empty &= !fst.is_final(state))) return;
    for (const Transition& arc : fst.arcs_of(state)) visit(arc.target);
  });
  return empty;
}

Fst connect(Fst fst) {
  const std::vector<std::uint8_t> useful = useful_states(fst);
  if (std::find(useful.begin(), useful.end(), 0) == useful.end()) return fst;
  std::vector<State> number(fst.size());
  State states = 0;
  for (State state = 0; state < fst.size(); ++state) number[state] = useful[state] ? states++ : 0;
  std::uint32_t kept = 0;
  for (State state = 0; state < fst.size(); ++state) {
    if (!useful[state]) continue;
    const Span<Transition> arcs = fst.arcs_of(state);
    fst.first_arc[number[state]] = kept;
    fst.final_weights[number[state]] = fst.final_weights[state];
    for (const Transition arc : arcs) {
      if (useful[arc.target])
        fst.arcs[kept++] = {arc.input, arc.output, arc.weight, number[arc.target]};
    }
  }
  fst.arcs.resize(kept);
  fst.final_weights.resize(std::max<State>(states, 1));
  fst.first_arc.resize(fst.size() + std::size_t{1});
  fst.first_arc.back() = kept;
  return fst;
}

}  // namespace fst::hfst
