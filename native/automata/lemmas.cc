// Lists lemmas by shrinking the analyser to them first, so no paradigm is ever spelt out.
#include "automata/counting.h"
#include "automata/minimise.h"
#include "automata/paths.h"
#include "automata/tokens.h"

namespace fst {
namespace {

// Accepts each first lemma, then its first tag, then its tails. Labels are those of `symbols`.
Automaton lemma_automaton(const Automaton& whole, const Alphabet& alphabet, Alphabet& symbols) {
  const Outputs outputs = Tokens().outputs(alphabet);
  const Automaton section = thin_classes(whole, labels_printing(outputs, is_letter), 0);
  const auto before_hash =
      states_before(section, labels_printing(outputs, [](Token token) { return token == '#'; }));
  const auto live = states_reaching(section, section.is_final);

  enum Phase : std::uint32_t { kLemma, kRest, kTail };
  Builder builder;
  KeyInterner copies;
  const auto copy_of = [&](State state, Phase phase) {
    if (phase == kRest && !before_hash[state]) state = kNone;  // Nothing more of interest can come.
    const State copy = copies.intern(pack(state, phase));
    if (copy == builder.size()) builder.add_state();
    return copy;
  };
  copy_of(section.initial, kLemma);
  for (State copy = 0; copy < copies.size(); ++copy) {
    const State state = high_half(copies[copy]);
    const auto phase = static_cast<Phase>(low_half(copies[copy]));
    if (state == kNone || section.is_final[state]) builder.set_final(copy);
    if (state == kNone) continue;
    for (const Arc& arc : section.arcs_of(state)) {
      if (!live[arc.target]) continue;
      const Token token = outputs[arc.label].empty() ? 0 : outputs[arc.label][0];
      Phase next = phase;
      if (is_tag(token) || (phase == kTail && token == '+')) next = kRest;
      if (phase == kRest && token == '#') next = kTail;
      const bool shown = token != 0 && (phase == kLemma || next == kTail);
      builder.add_arc(copy, shown ? symbols.label(0, alphabet.pair(arc.label).output) : 0,
                      copy_of(arc.target, next));
    }
  }
  return without_loops(minimise(builder.build()));
}

}  // namespace

std::vector<std::pair<std::string, std::string>> lemmas(const Transducer& transducer) {
  // Small character classes can still multiply without bound.
  constexpr std::size_t kMostInSection = 2'000'000;
  const Alphabet& alphabet = transducer.alphabet;
  std::vector<std::pair<std::string, std::string>> found;
  for (const auto& [name, section] : transducer.sections) {
    const std::size_t most = found.size() + kMostInSection;
    Alphabet symbols;
    for (Walk walk(lemma_automaton(section, alphabet, symbols));
         found.size() < most && walk.advance();) {
      auto& [lemma, tag] = found.emplace_back();
      for (const Label label : walk.labels()) {
        const Symbol symbol = symbols.pair(label).output;
        if (symbol < 0) tag = alphabet.tag_name(symbol);
        if (symbol > 0) alphabet.spell(symbol, lemma);
      }
    }
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

}  // namespace fst
