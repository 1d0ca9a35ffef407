// Flag diacritics become states: each state is copied for each setting of the features that
// are still to be tested.
#include <map>

#include "formats/att_graph.h"

namespace fst {
namespace {

// A feature's setting: 0 if it has none, a value's number, or its negative for "anything else".
using Setting = std::int32_t;

struct Flag {
  char operation;
  std::size_t feature;
  Setting value;

  bool tests() const { return operation == 'R' || operation == 'D' || operation == 'U'; }

  // Updates `setting`, and says whether the path may go on.
  bool apply(Setting& setting) const {
    const bool holds = value == 0 ? setting != 0 : setting == value;
    if (operation == 'R' || operation == 'D') return holds == (operation == 'R');
    if (operation == 'U' && !holds && (setting > 0 || (setting < 0 && setting == -value)))
      return false;
    setting = operation == 'C' ? 0 : operation == 'N' ? -value : value;
    return true;
  }
};

}  // namespace

void eliminate_flags(AttGraph& graph) {
  if (graph.flags.empty()) return;
  std::map<std::string, std::size_t> features, values{{"", 0}};
  std::vector<Flag> flags;
  for (const std::string& text : graph.flags) {
    const std::string body = text.substr(3, text.size() - 4);
    const std::size_t dot = std::min(body.find('.'), body.size());
    flags.push_back(
        {text[1], features.emplace(body.substr(0, dot), features.size()).first->second,
         static_cast<Setting>(values.emplace(body.substr(dot), values.size()).first->second)});
  }

  const Automaton whole = graph.automaton();
  std::vector<std::vector<bool>> tested_later;
  for (std::size_t feature = 0; feature < features.size(); ++feature) {
    std::vector<std::uint8_t> testers(graph.states);
    for (const auto& edge : graph.edges) {
      testers[edge.source] |=
          edge.flag != kNone && flags[edge.flag].feature == feature && flags[edge.flag].tests();
    }
    testers = states_reaching(whole, std::move(testers));
    tested_later.emplace_back(testers.begin(), testers.end());
  }

  const Grouping leaving = graph.edges_by_source();
  SequenceInterner<Setting> settings;
  KeyInterner copies;
  std::vector<Setting> next(features.size());
  std::vector<AttGraph::Edge> edges;
  graph.finals.clear();
  copies.intern(pack(0, settings.intern(next)));
  for (State copy = 0; copy < copies.size(); ++copy) {
    const State state = high_half(copies[copy]);
    if (whole.is_final[state]) graph.finals.emplace_back(copy, whole.final_weight(state));
    for (const auto index : leaving[state]) {
      const AttGraph::Edge& edge = graph.edges[index];
      const Span<Setting> current = settings[low_half(copies[copy])];
      next.assign(current.begin(), current.end());
      if (edge.flag != kNone && !flags[edge.flag].apply(next[flags[edge.flag].feature])) continue;
      for (std::size_t feature = 0; feature < next.size(); ++feature) {
        if (!tested_later[feature][edge.target]) next[feature] = 0;
      }
      edges.push_back({copy, copies.intern(pack(edge.target, settings.intern(next))), edge.label,
                       kNone, edge.weight});
    }
    check_size(copies.size(), edges.size() + settings.item_count());
  }
  graph.states = copies.size();
  graph.edges = std::move(edges);
  graph.flags.clear();
}

}  // namespace fst
