#include "dix/compiler.h"

#include <algorithm>
#include <map>
#include <optional>

#include "automata/minimise.h"
#include "dix/grammar.h"
#include "dix/graph.h"
#include "dix/opening.h"
#include "dix/regex.h"

namespace fst::dix {
namespace {

using Kind = Piece::Kind;

bool selects(const Settings& settings, const Filter& filter) {
  const bool forward = settings.input == Side::kLeft;
  const auto allows = [](const std::string& list, const std::string& choice) {
    return list.empty() || lists(list, choice);
  };
  return !filter.ignored() && allows(filter.restriction, forward ? "LR" : "RL") &&
         allows(filter.alt, settings.alt) &&
         (settings.variant.empty() || allows(filter.variant, settings.variant)) &&
         allows(forward ? filter.right_variant : filter.left_variant, settings.output_variant);
}

class Compiler {
 public:
  Compiler(const Dictionary& dictionary, const Settings& settings)
      : dictionary_(dictionary),
        settings_(settings),
        output_side_(settings.input == Side::kLeft ? Side::kRight : Side::kLeft),
        limit_(std::min(kMaxArcs, kBaseArcs + kArcsPerByte * dictionary.source_bytes)),
        arcs_left_(limit_),
        paradigms_(dictionary.paradigm_names.size()) {
    out_.transducer.alphabet = dictionary.alphabet;
    for (const Group& group : dictionary.groups) {
      if (group.paradigm == kNone) sections_[group.name].last = &group;
    }
    for (const Filter& filter : dictionary.filters) selected_.push_back(selects(settings, filter));
  }

  Compiled run() && {
    try {
      for (const Group& group : dictionary_.groups) {
        group.paradigm == kNone ? compile_section(group) : compile_paradigm(group);
      }
    } catch (const TooLarge& error) {
      report("too-large", error.what());
    } catch (const Tangled&) {
      report("tangled");
    }
    return std::move(out_);
  }

 private:
  struct Paradigm {
    bool defined = false;
    bool faulty = false;
    unsigned depth = 0;
    std::optional<Automaton> automaton;  // None if no entry is left in this direction.
    // Where the section in hand holds its copy for the start, and for the end, of entries.
    State prefix_end = kNone, suffix_start = kNone;
  };

  // Sections of one id and type are compiled as one, when the last of them is reached.
  struct Section {
    const Group* last = nullptr;
    Graph graph;
    std::vector<const Entry*> added;
  };

  Alphabet& alphabet() { return out_.transducer.alphabet; }
  void report(const char* code, std::string subject = {}, std::string context = {}) {
    out_.faults.push_back({code, line_, std::move(subject), std::move(context)});
  }

  void compile_paradigm(const Group& group) {
    Paradigm& paradigm = paradigms_[group.paradigm];
    open_pardef_ = &group;
    // A second pardef of one name adds to what the first was minimised to.
    if (paradigm.automaton) graph_.set_final(graph_.insert(*paradigm.automaton, 0, true));
    const std::size_t faults_before = out_.faults.size();
    add_entries(group);
    for (const Entry* entry : added_) {
      line_ = entry->line;
      for (const Piece& piece : dictionary_.pieces_of(*entry)) {
        if (piece.kind == Kind::kParadigm)
          paradigm.depth = std::max(paradigm.depth, paradigms_[piece.left].depth + 1);
      }
      if (paradigm.depth > kMaxParadigmDepth) {
        report("too-deep", group.name, std::to_string(kMaxParadigmDepth));
        paradigm.depth = 0;
      }
    }
    paradigm.defined = true;
    paradigm.faulty |= dropped_for_fault_ || out_.faults.size() > faults_before;
    if (!added_.empty() || paradigm.automaton) paradigm.automaton = finish(group);
    if (paradigm.automaton || paradigm.faulty) open_pardef_ = nullptr;
  }

  void compile_section(const Group& group) {
    for (Paradigm& paradigm : paradigms_) paradigm.prefix_end = paradigm.suffix_start = kNone;
    endings_.clear();
    Section& so_far = sections_[group.name];
    graph_ = std::move(so_far.graph);
    add_entries(group);
    added_.insert(added_.begin(), so_far.added.begin(), so_far.added.end());
    if (&group != so_far.last) {
      so_far.graph = std::exchange(graph_, Graph());
      so_far.added = std::move(added_);
      return;
    }
    if (added_.empty()) return;
    if (open_pardef_) {
      // lt-comp never closes an empty pardef, so after one that is last it fills no section.
      out_.faults.push_back({"last-paradigm-empty", open_pardef_->line, open_pardef_->name});
      graph_ = Graph();
      return;
    }
    Automaton section = finish(group);
    if (const Opening opening = opening_of(section, alphabet()); opening.empty || opening.blank)
      blame_openings();
    out_.transducer.sections[group.name] = std::move(section);
  }

  void add_entries(const Group& group) {
    added_.clear();
    dropped_for_fault_ = false;
    for (const Entry& entry : dictionary_.entries_of(group)) {
      line_ = entry.line;
      if (!selected_[entry.filter] || !is_usable(entry)) continue;
      try {
        add_entry(entry, group.paradigm == kNone);
        added_.push_back(&entry);
      } catch (const BadRegex& bad) {
        report("bad-regex", bad.reason);
      }
    }
  }

  // lt-comp reads no further than a paradigm that is empty, and drops the entry.
  bool is_usable(const Entry& entry) {
    const std::size_t faults_before = out_.faults.size();
    bool whole = true;
    for (const Piece& piece : dictionary_.pieces_of(entry)) {
      if (piece.kind == Kind::kFault) out_.faults.push_back(dictionary_.latent_faults[piece.left]);
      if (piece.kind != Kind::kParadigm) continue;
      const Paradigm& paradigm = paradigms_[piece.left];
      if (!paradigm.defined || (open_pardef_ && open_pardef_->paradigm == piece.left)) {
        report("undefined-paradigm", dictionary_.paradigm_names[piece.left],
               open_pardef_ ? open_pardef_->name : "");
      } else if (!paradigm.automaton) {
        if (!paradigm.faulty) return false;
        whole = false;
      }
    }
    dropped_for_fault_ |= !whole;
    return whole && out_.faults.size() == faults_before;
  }

  void add_entry(const Entry& entry, bool in_section) {
    const Span<Piece> pieces = dictionary_.pieces_of(entry);
    State state = 0;
    bool has_copy = false;
    for (const Piece& piece : pieces) {
      if (piece.kind == Kind::kRegex) {
        // One that explodes is found out here, at a cost that does not grow with the dictionary.
        minimise(alone(piece), kBaseArcs);
        state = add_regex(dictionary_.symbols_of(piece, Side::kLeft), state, graph_, alphabet(),
                          arcs_left_);
      } else if (piece.kind != Kind::kParadigm) {
        state = add_pair(piece, state, graph_, entry.weight);
      } else if (in_section && &piece == pieces.end() - 1) {
        return add_suffix(paradigms_[piece.left], state);
      } else if (Paradigm& paradigm = paradigms_[piece.left];
                 in_section && &piece == pieces.begin()) {
        if (paradigm.prefix_end == kNone)
          paradigm.prefix_end = add_copy(paradigm, graph_.branch(state));
        state = paradigm.prefix_end;
      } else if (in_section && !std::exchange(has_copy, true) && is_shareable(piece, entry)) {
        const auto [ending, is_new] = endings_.try_emplace(ending_of(piece, entry), kNone);
        if (!is_new) return add_known_ending(state, ending->second);
        ending->second = graph_.branch(state);
        state = add_copy(paradigm, ending->second);
      } else {
        state = add_copy(paradigm, graph_.branch(state));
      }
    }
    graph_.set_final(state);
  }

  // A multiword that inflects inside needs a copy of its paradigm, which leads on to its tail. No
  // other entry adds to that copy, so all with the same paradigm and tail can use one.
  bool is_shareable(const Piece& paradigm, const Entry& entry) const {
    return entry.weight == 0 &&
           std::all_of(&paradigm + 1, dictionary_.pieces_of(entry).end(), [](const Piece& piece) {
             return piece.kind == Kind::kPair || piece.kind == Kind::kIdentity;
           });
  }

  std::vector<Symbol> ending_of(const Piece& paradigm, const Entry& entry) const {
    std::vector<Symbol> ending{static_cast<Symbol>(paradigm.left)};
    for (const Piece& piece : Span<Piece>{&paradigm + 1, dictionary_.pieces_of(entry).end()}) {
      for (const Side side : {Side::kLeft, Side::kRight}) {
        const Span<Symbol> symbols = dictionary_.symbols_of(piece, side);
        ending.push_back(static_cast<Symbol>(symbols.size()));
        ending.insert(ending.end(), symbols.begin(), symbols.end());
      }
    }
    return ending;
  }

  void add_known_ending(State state, State start) {
    graph_.add_arc(state, 0, start);
    // lt-comp has one more final state here, and `with_lt_comp_start` must know of several.
    graph_.set_final(graph_.add_state());
  }

  // The automaton of one piece that is not a paradigm.
  Automaton alone(const Piece& piece) {
    Graph graph;
    graph.set_final(
        piece.kind == Kind::kRegex
            ? add_regex(dictionary_.symbols_of(piece, Side::kLeft), 0, graph, alphabet(), kBaseArcs)
            : add_pair(piece, 0, graph, 0));
    return graph.build();
  }

  void add_suffix(Paradigm& paradigm, State state) {
    if (paradigm.suffix_start == kNone) {
      paradigm.suffix_start = graph_.add_state();
      graph_.set_final(add_copy(paradigm, paradigm.suffix_start));
    }
    graph_.add_arc(state, 0, paradigm.suffix_start);
  }

  State add_copy(const Paradigm& paradigm, State start) {
    if (graph_.arc_count() + paradigm.automaton->arcs.size() > arcs_left_)
      throw TooLarge("arcs", limit_);
    return graph_.insert(*paradigm.automaton, start);
  }

  // Valid until the next call for the same side.
  Span<Symbol> symbols_of(const Piece& piece, Side side) {
    const Span<Symbol> symbols = dictionary_.symbols_of(piece, side);
    if (std::find(symbols.begin(), symbols.end(), kBoundary) == symbols.end()) return symbols;
    std::vector<Symbol>& spelt = spelt_sides_[side == Side::kRight];
    spelt.clear();
    for (const Symbol symbol : symbols) {
      if (symbol != kBoundary || settings_.keep_boundaries)
        spelt.push_back(symbol == kBoundary ? '>' : symbol);
    }
    return span_of(spelt);
  }

  // The sides line up from the left. The entry's weight goes on the last arc of every such piece.
  State add_pair(const Piece& piece, State state, Graph& graph, double entry_weight) {
    const Span<Symbol> input = symbols_of(piece, settings_.input),
                       output = symbols_of(piece, output_side_);
    const std::size_t length = std::max(input.size(), output.size());
    if (length == 0) return graph.branch(state);
    for (std::size_t i = 0; i < length; ++i) {
      const Symbol in = i < input.size() ? input[i] : 0, out = i < output.size() ? output[i] : 0;
      const double weight = i + 1 == length ? entry_weight : 0;
      const State next = graph.step(state, alphabet().label(in, out), weight);
      for (const Symbol other : equivalents_of(in))
        graph.link(state, alphabet().label(other, out), next, weight);
      state = next;
    }
    if (graph.arc_count() > arcs_left_) throw TooLarge("arcs", limit_);
    return state;
  }

  Span<Symbol> equivalents_of(Symbol symbol) const {
    const auto found = settings_.equivalents.find(symbol);
    return found == settings_.equivalents.end() ? Span<Symbol>{} : span_of(found->second);
  }

  Automaton finish(const Group& group) {
    try {
      const std::size_t built = graph_.arc_count();
      Automaton automaton = std::move(graph_).finish(kStepsPerArc * limit_);
      arcs_left_ -= std::min(arcs_left_, std::max(built, automaton.arcs.size()));
      return automaton;
    } catch (const TooLarge&) {
      blame_size(group);
      throw;
    }
  }

  // Points at the first entry that is too large by itself, or else at its paradigm or section.
  void blame_size(const Group& group) {
    for (const Entry* entry : added_) {
      const Span<Piece> pieces = dictionary_.pieces_of(*entry);
      if (pieces.size() <= 1) continue;
      line_ = entry->line;
      add_entry(*entry, false);
      std::move(graph_).finish(kStepsPerArc * limit_);
    }
    line_ = group.line;
  }

  // Reports the entries that let the section start with a space, or match nothing.
  void blame_openings() {
    std::vector<std::optional<Opening>> known(paradigms_.size());
    for (const Entry* entry : added_) {
      Opening whole{true, false};
      for (const Piece& piece : dictionary_.pieces_of(*entry)) {
        Opening part;
        if (piece.kind == Kind::kParadigm) {
          if (!known[piece.left])
            known[piece.left] = opening_of(*paradigms_[piece.left].automaton, alphabet());
          part = *known[piece.left];
        } else {
          part = opening_of(alone(piece), alphabet());
        }
        whole = {part.empty, whole.blank || part.blank};
        if (!whole.empty) break;
      }
      line_ = entry->line;
      if (whole.empty || whole.blank) {
        report(whole.empty ? "empty-side" : "leading-space",
               settings_.input == Side::kLeft ? "left" : "right");
      }
    }
  }

  const Dictionary& dictionary_;
  const Settings& settings_;
  const Side output_side_;
  const std::size_t limit_;
  std::size_t arcs_left_;
  std::vector<Paradigm> paradigms_;
  std::map<std::string, Section> sections_;
  std::vector<std::uint8_t> selected_;  // For each filter.
  Compiled out_;

  // The paradigm or section in hand.
  Graph graph_;
  // Where the section has the copy for each paradigm and tail.
  std::map<std::vector<Symbol>, State> endings_;
  const Group* open_pardef_ = nullptr;
  std::vector<const Entry*> added_;
  bool dropped_for_fault_ = false;
  Line line_ = 0;
  std::vector<Symbol> spelt_sides_[2];
};

}  // namespace

Compiled compile(const Dictionary& dictionary, const Settings& settings) {
  return Compiler(dictionary, settings).run();
}

}  // namespace fst::dix
