#include "hfst/unusable.h"

#include "formats/att_graph.h"

namespace fst::hfst {
namespace {

using Path = std::vector<const Transition*>;

class Finder {
 public:
  explicit Finder(const Fst& fst) : fst_(fst), space_(fst.symbols.find(" ")) {
    for (const std::string& name : fst.symbols.names())
      silent_.push_back(silent_.empty() || is_flag(name));
  }

  std::optional<UnusablePath> find() const {
    const auto reads_nothing = [&](const Transition& arc) { return silent_[arc.input] != 0; };
    const auto any = [](const Transition&) { return true; };
    const auto is_final = [&](State state) { return fst_.is_final(state); };
    if (const auto path = shortest(0, reads_nothing, is_final)) return spelled("empty", {*path});

    const auto space_from = [&](State state) {
      const Span<Transition> arcs = fst_.arcs_of(state);
      const Transition* found =
          std::find_if(arcs.begin(), arcs.end(), [&](auto& arc) { return arc.input == space_; });
      return found == arcs.end() ? nullptr : found;
    };
    if (auto path = shortest(0, reads_nothing, space_from)) {
      path->push_back(space_from(path->empty() ? 0 : path->back()->target));
      return spelled("space",
                     {*path, shortest(path->back()->target, any, is_final).value_or(Path())});
    }

    const Path loop = silent_loop();
    if (loop.empty()) return std::nullopt;
    const State start = loop.back()->target;
    const Path before =
        shortest(0, any, [&](State state) { return state == start; }).value_or(Path());
    UnusablePath found = spelled(
        "loop", {before, loop, loop, loop, shortest(start, any, is_final).value_or(Path())});
    found.focus = spelled("", {before, loop}).output.size();
    return found;
  }

 private:
  template <class Allowed, class IsGoal>
  std::optional<Path> shortest(State start, Allowed allowed, IsGoal is_goal) const {
    struct Step {
      State state;
      std::uint32_t previous;
      const Transition* arc;
    };
    std::vector<Step> steps{{start, kNone, nullptr}};
    std::vector<bool> seen(fst_.size());
    seen[start] = true;
    for (std::uint32_t at = 0; at < steps.size(); ++at) {
      if (is_goal(steps[at].state)) {
        Path path;
        for (; at != 0; at = steps[at].previous) path.push_back(steps[at].arc);
        return Path(path.rbegin(), path.rend());
      }
      for (const Transition& arc : fst_.arcs_of(steps[at].state)) {
        if (seen[arc.target] || !allowed(arc)) continue;
        seen[arc.target] = true;
        steps.push_back({arc.target, at, &arc});
      }
    }
    return std::nullopt;
  }

  // Depth first over the arcs that read nothing, until one leads back into the path.
  Path silent_loop() const {
    enum : std::uint8_t { kNew, kOnPath, kDone };
    std::vector<std::uint8_t> mark(fst_.size(), kNew);
    std::vector<std::pair<State, std::uint32_t>> stack;  // Each with the next of its arcs.
    const auto enter = [&](State state) {
      mark[state] = kOnPath;
      stack.emplace_back(state, fst_.first_arc[state]);
    };
    for (State root = 0; root < fst_.size(); ++root) {
      if (mark[root] == kNew) enter(root);
      while (!stack.empty()) {
        auto& [state, next] = stack.back();
        if (next == fst_.first_arc[state + 1]) {
          mark[state] = kDone;
          stack.pop_back();
          continue;
        }
        const Transition& arc = fst_.arcs[next++];
        if (!silent_[arc.input] || mark[arc.target] == kDone) continue;
        if (mark[arc.target] == kNew) {
          enter(arc.target);
          continue;
        }
        Path loop;
        for (const auto& [member, after] : stack) {
          if (member == arc.target || !loop.empty()) loop.push_back(&fst_.arcs[after - 1]);
        }
        return loop;
      }
    }
    return {};
  }

  UnusablePath spelled(const char* kind, const std::vector<Path>& pieces) const {
    UnusablePath found{kind, {}, {}};
    const auto add = [&](std::vector<std::string>& side, Sym symbol) {
      if (!silent_[symbol]) side.push_back(encode_utf8(decode_utf8(fst_.symbols[symbol])));
    };
    for (const Path& piece : pieces) {
      for (const Transition* arc : piece)
        add(found.input, arc->input), add(found.output, arc->output);
    }
    return found;
  }

  const Fst& fst_;
  const Sym space_;
  std::vector<std::uint8_t> silent_;
};

// Only the paths that the flag diacritics allow. An edge's label is the number of its arc.
Fst obeying_flags(const Fst& fst) {
  AttGraph graph;
  graph.states = fst.size();
  std::vector<std::uint32_t> flag_of(fst.symbols.size(), kNone);
  for (Sym symbol = 0; symbol < fst.symbols.size(); ++symbol) {
    if (!is_flag(fst.symbols[symbol])) continue;
    flag_of[symbol] = static_cast<std::uint32_t>(graph.flags.size());
    graph.flags.push_back(fst.symbols[symbol]);
  }
  for (State state = 0; state < fst.size(); ++state) {
    for (const Transition& arc : fst.arcs_of(state)) {
      const std::uint32_t flag = flag_of[flag_of[arc.input] != kNone ? arc.input : arc.output];
      graph.edges.push_back(
          {state, arc.target, static_cast<Label>(&arc - fst.arcs.data()), flag, 0});
    }
    if (fst.is_final(state)) graph.finals.emplace_back(state, 0);
  }
  eliminate_flags(graph);
  FstBuilder builder;
  builder.add_states(graph.states - 1);
  for (const auto& edge : graph.edges)
    builder.add_arc(edge.source,
                    {fst.arcs[edge.label].input, fst.arcs[edge.label].output, 0, edge.target});
  for (const auto& [state, weight] : graph.finals) builder.set_final(state);
  return builder.build(fst.symbols);
}

}  // namespace

std::optional<UnusablePath> find_unusable_path(const Fst& fst) {
  // The first search is quick, and can only find too much.
  if (!Finder(fst).find()) return std::nullopt;
  const Fst allowed = connect(obeying_flags(fst));
  return Finder(allowed).find();
}

}  // namespace fst::hfst
