#include "automata/paths.h"

#include <cmath>
#include <random>
#include <set>

#include "automata/counting.h"
#include "automata/tokens.h"

namespace fst {
namespace {

// Cuts each loop at one arc, and then whatever no longer leads to a final state.
Automaton unrolled(const Automaton& automaton) {
  std::vector<std::uint32_t> finished(automaton.size(), kNone);
  std::vector<std::uint8_t> entered(automaton.size());
  std::vector<std::pair<State, Span<Arc>>> stack{
      {automaton.initial, automaton.arcs_of(automaton.initial)}};
  entered[automaton.initial] = true;
  for (std::uint32_t clock = 0; !stack.empty();) {
    auto& [state, rest] = stack.back();
    if (rest.empty()) {
      finished[state] = clock++;
      stack.pop_back();
    } else if (const State target = rest.first++->target; !std::exchange(entered[target], 1)) {
      stack.emplace_back(target, automaton.arcs_of(target));
    }
  }
  const Automaton acyclic = filter_arcs(
      automaton, [&](State source, Arc arc) { return finished[arc.target] < finished[source]; });
  const std::vector<std::uint8_t> live = states_reaching(acyclic, acyclic.is_final);
  return filter_arcs(acyclic, [&](State, Arc arc) { return live[arc.target]; });
}

Automaton thinned(const Transducer& transducer, const std::string& section) {
  return thin_classes(transducer.sections.at(section),
                      labels_printing(Tokens().outputs(transducer.alphabet), is_letter), 1);
}

}  // namespace

Walk::Walk(const Automaton& automaton) : automaton_(unrolled(automaton)) {}

bool Walk::enter(State state) {
  stack_.emplace_back(state, automaton_.first_arc[state]);
  return automaton_.is_final[state];
}

bool Walk::advance() {
  if (!std::exchange(started_, true) && enter(automaton_.initial)) return true;
  while (!stack_.empty()) {
    auto& [state, next] = stack_.back();
    if (next == automaton_.first_arc[state + 1]) {
      stack_.pop_back();
      if (!labels_.empty()) labels_.pop_back();
      continue;
    }
    const Arc arc = automaton_.arcs[next++];
    labels_.push_back(arc.label);
    if (enter(arc.target)) return true;
  }
  return false;
}

Spellings::Spellings(const Alphabet& alphabet, bool hidden) {
  for (Label label = 0; label < alphabet.label_count(); ++label) {
    const auto [input, output] = alphabet.pair(label);
    pieces_.emplace_back(is_hidden(alphabet, input) ? "" : alphabet.spelling(input),
                         stream_form(alphabet, output));
    if (hidden) pieces_.back().second += compound_tag(alphabet, output);
  }
}

Path Spellings::operator()(const std::vector<Label>& labels) const {
  Path path;
  for (const Label label : labels) {
    path.first += pieces_[label].first;
    path.second += pieces_[label].second;
  }
  return path;
}

PathLister::PathLister(const Transducer& transducer, const std::string& section, bool hidden,
                       bool thin)
    : spell_(transducer.alphabet, hidden),
      walk_(thin ? thinned(transducer, section) : transducer.sections.at(section)) {}

std::vector<Path> PathLister::take(std::size_t count) {
  std::vector<Path> paths;
  while (paths.size() < count && walk_.advance()) paths.push_back(spell_(walk_.labels()));
  return paths;
}

std::optional<double> count_section(const Transducer& transducer, const std::string& section,
                                    bool thin) {
  const Automaton automaton =
      thin ? unrolled(thinned(transducer, section)) : transducer.sections.at(section);
  const PathCounts counts = count_paths(automaton);
  return counts.endless ? std::nullopt : std::optional(counts.from[automaton.initial]);
}

std::vector<std::string> lookup(const Transducer& transducer, const std::string& surface) {
  constexpr std::size_t kMostAnalyses = 1000, kMostSteps = 1'000'000;  // Epsilon arcs can loop.
  const std::u32string word = decode_utf8(surface);
  std::vector<std::string> found;
  for (const auto& [name, section] : transducer.sections) {
    // Breadth-first over (state, characters read, output). Outputs are nodes of a tree.
    KeyInterner outputs;
    SequenceInterner<std::uint32_t> steps;
    steps.intern(std::vector<std::uint32_t>{section.initial, 0, outputs.intern(pack(kNone, 0))});
    for (std::uint32_t step = 0;
         step < steps.size() && step < kMostSteps && found.size() < kMostAnalyses; ++step) {
      const std::uint32_t state = steps[step][0], read = steps[step][1], output = steps[step][2];
      if (read == word.size() && section.is_final[state]) {
        std::string text;
        for (auto node = output; node != 0; node = high_half(outputs[node])) {
          text.insert(
              0, stream_form(transducer.alphabet, static_cast<Symbol>(low_half(outputs[node]))));
        }
        if (std::find(found.begin(), found.end(), text) == found.end()) found.push_back(text);
      }
      for (const Arc& arc : section.arcs_of(state)) {
        const auto [in, out] = transducer.alphabet.pair(arc.label);
        if (in != 0 && (read == word.size() || in != static_cast<Symbol>(word[read]))) continue;
        const auto next =
            out == 0 ? output : outputs.intern(pack(output, static_cast<std::uint32_t>(out)));
        steps.intern(std::vector<std::uint32_t>{arc.target, read + (in != 0), next});
      }
    }
  }
  return found;
}

std::vector<Path> sample(const Transducer& transducer, const std::string& section,
                         std::size_t count, std::uint64_t seed, bool hidden) {
  constexpr std::size_t kLongest = 300, kTriesEach = 10;
  constexpr double kHeaviest = 1e6;  // Keeps a regular expression from taking every walk.
  const Automaton& whole = transducer.sections.at(section);
  const std::vector<std::uint8_t> live = states_reaching(whole, whole.is_final);
  const Automaton automaton = filter_arcs(whole, [&](State, Arc arc) { return live[arc.target]; });
  const std::vector<double> paths = count_paths(unrolled(automaton)).from;
  const Spellings spell(transducer.alphabet, hidden);
  std::mt19937_64 random(seed);

  std::set<Path> found;
  std::vector<Label> labels;
  for (std::size_t walk = 0;
       live[automaton.initial] && found.size() < count && walk / kTriesEach < count; ++walk) {
    // Going by the number of paths favours large paradigms, and going evenly favours rare words.
    const auto weight = [&](Arc arc) {
      const double ahead = std::clamp(paths[arc.target], 1.0, kHeaviest);
      return walk % 3 == 0 ? 1 : walk % 3 == 1 ? std::sqrt(ahead) : ahead;
    };
    labels.clear();
    for (State state = automaton.initial; labels.size() < kLongest;) {
      const Span<Arc> arcs = automaton.arcs_of(state);
      double total = automaton.is_final[state];
      for (const Arc& arc : arcs) total += weight(arc);
      double left = total * std::ldexp(static_cast<double>(random() >> 11), -53);
      const Arc* chosen = std::find_if(arcs.begin(), arcs.end(),
                                       [&](Arc arc) { return (left -= weight(arc)) < 0; });
      if (chosen == arcs.end()) {
        if (automaton.is_final[state]) found.insert(spell(labels));
        break;
      }
      labels.push_back(chosen->label);
      state = chosen->target;
    }
  }
  return {found.begin(), found.end()};
}

}  // namespace fst
