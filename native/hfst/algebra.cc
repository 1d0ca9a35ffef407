#include "hfst/algebra.h"

#include "automata/determinise.h"
#include "hfst/file.h"
#include "hfst/minimal.h"
#include "hfst/operations.h"

namespace fst::hfst {
namespace {

// Appends the states of `part`. `finish(state)` may add arcs, and gives the final weight.
template <class Finish>
void append(Fst& whole, const Fst& part, Finish finish) {
  const State offset = whole.size();
  for (State state = 0; state < part.size(); ++state) {
    for (const Transition& arc : part.arcs_of(state))
      whole.arcs.push_back({arc.input, arc.output, arc.weight, arc.target + offset});
    whole.close_state(finish(state));
  }
}

Fst with_room_for(const std::vector<Fst>& parts) {
  Fst whole;
  whole.symbols = parts[0].symbols;
  std::size_t arcs = parts.size();
  for (const Fst& part : parts) arcs += part.arcs.size();
  whole.arcs.reserve(arcs);
  return whole;
}

// "Any other symbol" is one symbol where two transducers meet.
Sym meeting(Sym symbol) { return symbol == kIdentity ? kUnknown : symbol; }

std::vector<std::string> flags_of(const Fst& fst) {
  std::vector<std::string> flags;
  for (const std::string& name : fst.symbols.names()) {
    if (is_flag(name)) flags.push_back(name);
  }
  return flags;
}

void allow_everywhere(Fst& fst, const std::vector<std::string>& names) {
  if (names.empty()) return;
  Fst result;
  result.symbols = std::move(fst.symbols);
  std::vector<Sym> symbols;
  for (const std::string& name : names) symbols.push_back(result.symbols.add(name));
  append(result, fst, [&](State state) {
    for (const Sym symbol : symbols) result.arcs.push_back({symbol, symbol, 0, state});
    return fst.final_weights[state];
  });
  fst = std::move(result);
}

// HFST's own markers, such as @_MARK_@, are never taken for "any other symbol".
void share_markers(const Fst& from, Fst& to) {
  for (const std::string& name : from.symbols.names()) {
    if (name.size() >= 4 && name.compare(0, 2, "@_") == 0 &&
        name.compare(name.size() - 2, 2, "_@") == 0)
      to.symbols.add(name);
  }
}

}  // namespace

Fst project(Fst fst, bool output_side) {
  for (Transition& arc : fst.arcs) {
    const Sym kept = output_side ? arc.output : arc.input;
    arc.input = arc.output = kept == kUnknown ? kIdentity : kept;
  }
  return fst;
}

Fst without_unused_symbols(Fst fst) {
  const Symbols all = std::exchange(fst.symbols, {});
  std::vector<std::uint8_t> used(all.size());
  for (const Transition& arc : fst.arcs) used[arc.input] = used[arc.output] = 1;
  std::vector<Sym> renamed(all.size());
  for (Sym symbol = 0; symbol < all.size(); ++symbol) {
    if (used[symbol]) renamed[symbol] = fst.symbols.add(all[symbol]);
  }
  for (Transition& arc : fst.arcs) arc.input = renamed[arc.input], arc.output = renamed[arc.output];
  return fst;
}

// The first part's initial state serves for the whole, unless a loop comes back to it. How many
// empty arcs a path takes decides the order in which lt-proc lists it.
Fst unite(const std::vector<Fst>& parts) {
  Fst whole = with_room_for(parts);
  const bool new_start = std::any_of(parts[0].arcs.begin(), parts[0].arcs.end(),
                                     [](const Transition& arc) { return arc.target == 0; });
  const auto branch = [&] {
    State start = new_start;
    for (const Fst& part : parts) {
      if (start != 0) whole.arcs.push_back({kEpsilon, kEpsilon, 0, start});
      start += part.size();
    }
  };
  if (new_start) {
    branch();
    whole.close_state(kNotFinal);
  }
  for (const Fst& part : parts) {
    append(whole, part, [&](State state) {
      if (whole.size() == 0) branch();
      return part.final_weights[state];
    });
  }
  return whole;
}

Fst concatenate(const std::vector<Fst>& parts) {
  Fst whole = with_room_for(parts);
  for (const Fst& part : parts) {
    const State next = whole.size() + part.size();
    append(whole, part, [&](State state) {
      if (&part == &parts.back() || !part.is_final(state)) return part.final_weights[state];
      whole.arcs.push_back({kEpsilon, kEpsilon, part.final_weights[state], next});
      return kNotFinal;
    });
  }
  return whole;
}

Fst subtract(const Fst& first, const Fst& second, std::size_t max_work) {
  PairLabels labels;
  Automaton removed = labels.encode(second);
  removed.arc_weights.clear();
  removed.final_weights.clear();
  if (!is_deterministic(removed)) removed = determinise(removed, max_work);
  const auto step = [&](State state, const Transition& arc) {
    if (state == kNone) return kNone;
    const Label label = labels.label(arc.input, arc.output);
    if (label == 0) return state;
    const Span<Arc> arcs = removed.arcs_of(state);
    const Arc* found =
        std::partition_point(arcs.begin(), arcs.end(), [&](Arc a) { return a.label < label; });
    return found != arcs.end() && found->label == label ? found->target : kNone;
  };
  Fst result;
  result.symbols = first.symbols;
  KeyInterner states;
  states.intern(pack(0, 0));
  for (State state = 0; state < states.size(); ++state) {
    const State own = high_half(states[state]), other = low_half(states[state]);
    for (const Transition& arc : first.arcs_of(own)) {
      const State target = states.intern(pack(arc.target, step(other, arc)));
      result.arcs.push_back({arc.input, arc.output, arc.weight, target});
    }
    if (result.arcs.size() > max_work) throw TooLarge("steps", max_work);
    result.close_state(other != kNone && removed.is_final[other] ? kNotFinal
                                                                 : first.final_weights[own]);
  }
  return connect(std::move(result));
}

// Where both can move without the other, the first goes first, so no path is made twice.
Fst compose(const Fst& first, const Fst& second, std::size_t max_work) {
  std::vector<Transition> by_input = second.arcs;
  for (State state = 0; state < second.size(); ++state) {
    const auto begin = by_input.begin() + second.first_arc[state],
               end = by_input.begin() + second.first_arc[state + 1];
    const auto before = [](const Transition& a, const Transition& b) {
      return meeting(a.input) < meeting(b.input);
    };
    if (!std::is_sorted(begin, end, before)) std::stable_sort(begin, end, before);
  }
  const auto reading = [&](State state, Sym symbol) {
    const Transition* begin = by_input.data() + second.first_arc[state];
    const Transition* end = by_input.data() + second.first_arc[state + 1];
    begin = std::partition_point(
        begin, end, [&](const Transition& arc) { return meeting(arc.input) < symbol; });
    return Span<Transition>{begin, std::find_if(begin, end, [&](const Transition& arc) {
                              return meeting(arc.input) != symbol;
                            })};
  };

  Fst result;
  result.symbols = first.symbols;
  KeyInterner states;
  const auto add = [&](Sym input, Sym output, float weight, State left, State right,
                       bool first_waits) {
    if ((input == kIdentity) != (output == kIdentity))
      input = meeting(input), output = meeting(output);
    result.arcs.push_back(
        {input, output, weight, states.intern(pack(left, 2 * right + first_waits))});
  };
  states.intern(0);
  std::size_t work = 0;
  for (State state = 0; state < states.size(); ++state) {
    const State left = high_half(states[state]), right = low_half(states[state]) / 2;
    const bool first_waits = states[state] & 1;
    const Span<Transition> arcs = first.arcs_of(left);
    const auto silent = static_cast<std::size_t>(std::count_if(
        arcs.begin(), arcs.end(), [](const Transition& arc) { return arc.output == kEpsilon; }));
    if (silent < arcs.size() || first.is_final(left)) {
      for (const Transition& arc : reading(right, kEpsilon))
        add(kEpsilon, arc.output, arc.weight, left, arc.target, silent > 0);
    }
    for (const Transition& arc : arcs) {
      if (arc.output == kEpsilon) {
        if (!first_waits) add(arc.input, kEpsilon, arc.weight, arc.target, right, false);
        continue;
      }
      for (const Transition& next : reading(right, meeting(arc.output)))
        add(arc.input, next.output, arc.weight + next.weight, arc.target, next.target, false);
      if (++work + result.arcs.size() > max_work) throw TooLarge("steps", max_work);
    }
    result.close_state(first.final_weights[left] + second.final_weights[right]);
  }
  states = {};
  return connect(std::move(result));
}

void prepare_to_compose(Fst& first, Fst& second, bool pass_flags) {
  if (pass_flags) {
    const std::vector<std::string> firsts = flags_of(first), seconds = flags_of(second);
    if (!firsts.empty() && !seconds.empty())
      throw NotCovered("-F with flag diacritics on both sides");
    allow_everywhere(first, seconds);
    allow_everywhere(second, firsts);
  }
  share_markers(first, second);
  share_markers(second, first);
  harmonise(first, second);
}

}  // namespace fst::hfst
