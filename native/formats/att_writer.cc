#include <charconv>

#include "formats/att.h"

namespace fst {
namespace {

class AttWriter {
 public:
  explicit AttWriter(const Alphabet& alphabet) {
    const auto column = [&](Symbol symbol) {
      return symbol == 0      ? "@0@"
             : symbol == ' '  ? "@_SPACE_@"
             : symbol == '\t' ? "@_TAB_@"
                              : alphabet.spelling(symbol);
    };
    for (Label label = 0; label < alphabet.label_count(); ++label) {
      columns_.push_back(column(alphabet.pair(label).input) + '\t' +
                         column(alphabet.pair(label).output));
      // The format cannot spell a line end, so such arcs are left out. No word holds one.
      if (columns_.back().find_first_of("\r\n") != std::string::npos) columns_.back().clear();
    }
  }

  void arc(State source, State target, Label label, double weight) {
    if (columns_[label].empty()) return;
    char states[24];
    char* end = states;
    for (const State state : {source, target}) {
      end = std::to_chars(end, end + 10, state).ptr;
      *end++ = '\t';
    }
    text.append(states, end - states);
    text.append(columns_[label]);
    add_weight(weight);
    text.push_back('\n');
  }

  // `section` starts at state 0, which is written as `base`. As in lt-print, several final states
  // become one new one. Returns the first state number left unused.
  State section(const Automaton& section, State base) {
    const bool join = std::count(section.is_final.begin(), section.is_final.end(), 1) > 1;
    State final = join ? section.size() : kNone;
    for (State state = 0; state < section.size(); ++state) {
      if (section.is_final[state] && join)
        arc(base + state, base + final, 0, section.final_weight(state));
      if (section.is_final[state] && !join) final = state;
      for (const Arc& out : section.arcs_of(state))
        arc(base + state, base + out.target, out.label, section.weight(out));
    }
    if (final != kNone) {
      text.append(std::to_string(base + final));
      add_weight(join ? 0 : section.final_weight(final));
      text.push_back('\n');
    }
    return base + section.size() + 1;
  }

  std::string text;

 private:
  void add_weight(double weight) {
    if (weight == 0) {
      text.append("\t0.000000");
    } else {
      text.append(1, '\t').append(std::to_string(weight));
    }
  }

  std::vector<std::string> columns_;
};

}  // namespace

std::string write_att(const Transducer& transducer, bool united) {
  AttWriter writer(transducer.alphabet);
  united = united && transducer.sections.size() > 1;
  State base = 1;
  for (const auto& [name, stored] : transducer.sections) {
    const Automaton renumbered = stored.initial == 0 ? Automaton() : number_breadth_first(stored);
    const Automaton& section = stored.initial == 0 ? stored : renumbered;
    if (united) {
      writer.arc(0, base, 0, 0);
      base = writer.section(section, base);
    } else {
      if (!writer.text.empty()) writer.text.append("--\n");
      writer.section(section, 0);
    }
  }
  return std::move(writer.text);
}

}  // namespace fst
