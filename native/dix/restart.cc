#include "dix/restart.h"

#include <algorithm>
#include <map>
#include <set>

namespace fst::dix {
namespace {

// Whether the subset construction on the reverse of `graph` finds the initial state in two sets.
bool reverse_ends_twice(const Automaton& graph, const std::vector<State>& classes,
                        std::size_t max_work) {
  struct Incoming {
    Label label;
    double weight;
    State source;
  };
  std::vector<std::vector<Incoming>> incoming(graph.size());
  std::set<State> finals;
  for (State state = 0; state < graph.size(); ++state) {
    for (const Arc& arc : graph.arcs_of(state))
      incoming[arc.target].push_back({arc.label, graph.weight(arc), state});
    if (graph.is_final[state]) finals.insert(state);
  }

  // Each set ends in a mark for what lt-comp's set would hold besides: kNone for the state that
  // joins several finals, or the label whose own copy of a class was passed, or else 0.
  SequenceInterner<State> sets;
  std::size_t endings = 0;
  const auto add = [&](std::set<State>& members, std::uint32_t mark) {
    for (std::vector<State> pending(members.begin(), members.end()); !pending.empty();) {
      const State state = pending.back();
      pending.pop_back();
      for (const Incoming& arc : incoming[state]) {
        if (arc.label == 0 && members.insert(arc.source).second) pending.push_back(arc.source);
      }
    }
    std::vector<State> key(members.begin(), members.end());
    key.push_back(mark);
    const std::uint32_t known = sets.size();
    if (sets.intern(key) == known) endings += members.count(graph.initial);
    if (sets.item_count() > max_work) throw TooLarge("states", max_work);
  };

  add(finals, finals.size() > 1 ? kNone : 0);
  for (std::uint32_t set = 0; set < sets.size() && endings < 2; ++set) {
    std::map<std::pair<Label, double>, std::set<State>> sources;
    for (std::size_t i = 0; i + 1 < sets[set].size(); ++i) {
      for (const Incoming& arc : incoming[sets[set][i]]) {
        if (arc.label != 0) sources[{arc.label, arc.weight}].insert(arc.source);
      }
    }
    for (auto& [symbol, members] : sources) {
      const bool in_class = std::any_of(members.begin(), members.end(), [&](State state) {
        return std::binary_search(classes.begin(), classes.end(), state);
      });
      add(members, in_class ? symbol.first : 0);
    }
  }
  return endings > 1;
}

}  // namespace

Automaton with_lt_comp_start(Automaton minimal, const Automaton& graph,
                             const std::vector<State>& classes, std::size_t max_work) {
  const State start = minimal.initial;
  const auto returns = [start](const Arc& arc) { return arc.target == start; };
  if (std::none_of(minimal.arcs.begin(), minimal.arcs.end(), returns)) return minimal;
  if (!reverse_ends_twice(graph, classes, max_work)) return minimal;

  for (std::uint32_t i = minimal.first_arc[start]; i < minimal.first_arc[start + 1]; ++i) {
    minimal.arcs.push_back(Arc{minimal.arcs[i]});
    if (minimal.weighted()) minimal.arc_weights.push_back(double{minimal.arc_weights[i]});
  }
  if (minimal.weighted()) minimal.final_weights.push_back(0);
  minimal.initial = minimal.size();
  minimal.close_state(minimal.is_final[start]);
  return number_breadth_first(minimal);
}

}  // namespace fst::dix
