// Each sublexicon becomes a minimal acyclic automaton, whose paths end in an empty arc to their
// continuation. That is a small fraction of the size of a letter tree, and is then determinised.
#include <cstring>
#include <map>

#include "automata/grouping.h"
#include "hfst/algebra.h"
#include "hfst/minimal.h"
#include "hfst/operations.h"
#include "lexc/lexc.h"
#include "lexc/symbols.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace fst::hfst::lexc {
namespace {

constexpr std::size_t kMaxAlignedLength = 2000;
// Each of these arcs may have a label of its own, and then takes some 150 bytes to minimise.
constexpr std::size_t kMaxSpeltOut = 8'000'000;

// Keeps a longest common subsequence in step, and pairs all else with epsilon. Of equal ways,
// hfst-lexc takes the one whose deletions come last.
void align_alike(Span<Sym> upper, Span<Sym> lower, std::vector<std::pair<Sym, Sym>>& pairs) {
  const std::size_t width = lower.size() + 1;
  std::vector<std::uint16_t> shared((upper.size() + 1) * width);
  const auto at = [&](std::size_t i, std::size_t j) -> std::uint16_t& {
    return shared[i * width + j];
  };
  for (std::size_t i = 1; i <= upper.size(); ++i) {
    for (std::size_t j = 1; j <= lower.size(); ++j)
      at(i, j) = upper[i - 1] == lower[j - 1] ? at(i - 1, j - 1) + 1
                                              : std::max(at(i - 1, j), at(i, j - 1));
  }
  for (std::size_t i = upper.size(), j = lower.size(); i > 0 || j > 0;) {
    if (i > 0 && j > 0 && upper[i - 1] == lower[j - 1]) {
      pairs.emplace_back(upper[--i], lower[--j]);
    } else if (j == 0 || (i > 0 && at(i - 1, j) >= at(i, j - 1))) {
      pairs.emplace_back(upper[--i], kEpsilon);
    } else {
      pairs.emplace_back(kEpsilon, lower[--j]);
    }
  }
  std::reverse(pairs.begin(), pairs.end());
}

class Compiler {
 public:
  Compiler(const Lexicon& lexicon, bool align) : lexicon_(lexicon), align_(align) {}

  Fst compile() && {
    // The first states stand for the sublexicons. Each has one empty arc, to be aimed later.
    for (State state = 0; state < lexicon_.sublexicons.size(); ++state) {
      add_arc({0, state, 0});
      close_state(state == kEnd);
    }
    automaton_.initial = lexicon_.root;
    const std::vector<Entry>& entries = lexicon_.entries;
    const Grouping members(entries.size(), lexicon_.sublexicons.size(),
                           [&](auto entry) { return entries[entry].sublexicon; });
    prepare_expressions();
    for (State sublexicon = 0; sublexicon < lexicon_.sublexicons.size(); ++sublexicon) {
      words_.clear();
      text_.clear();
      for (const std::uint32_t entry : members[sublexicon]) add_word(entries[entry]);
      const State start = add_words();
      automaton_.arcs[sublexicon].target = start;
    }
    if (weighted_) {
      automaton_.final_weights.resize(automaton_.size());
      automaton_.arc_weights.assign(weights_.begin(), weights_.end());
    }
    const std::size_t max_work = 20'000'000 + 200 * automaton_.arcs.size();
    const Automaton minimal = minimise_with_weights(std::move(automaton_), max_work);
    return without_unused_symbols(in_order_of_source(labels_.decode(minimal, {})));
  }

 private:
  struct WeightedArc {
    Label label;
    State target;
    float weight;
  };
  // An entry's labels, which are a run of `text_`, and the empty arc at their end.
  struct Word {
    std::uint32_t begin, end;
    State next;
    float weight;
  };

  void add_arc(WeightedArc arc) {
    automaton_.arcs.push_back({arc.label, arc.target});
    weights_.push_back(arc.weight);
    weighted_ |= arc.weight != 0;
  }
  State close_state(bool final = false) {
    automaton_.close_state(final);
    return automaton_.size() - 1;
  }

  // hfst-lexc takes the expressions that lead from one sublexicon to another as one, with the
  // lightest of their weights. It goes through these groups by name, and "any symbol" in each
  // stands also for the symbols of the plain entries and of the groups so far, but of no later one.
  void prepare_expressions() {
    symbols_ = lexicon_.symbols;
    if (lexicon_.expressions.empty()) return;
    const std::vector<std::uint8_t> live = live_entries(lexicon_);
    std::map<std::string, std::vector<const Entry*>> groups;
    std::vector<std::uint8_t> used(symbols_.size());
    for (const Entry& entry : lexicon_.entries) {
      if (!live[&entry - lexicon_.entries.data()]) continue;
      for (auto at = entry.upper; at < entry.end; ++at) used[lexicon_.text[at]] = 1;
      if (entry.expression == kNone) continue;
      const auto& names = lexicon_.sublexicons;
      groups[names[entry.sublexicon].name + '_' + names[entry.continuation].name + "_@"].push_back(
          &entry);
    }
    Symbols known;
    for (Sym symbol = 0; symbol < used.size(); ++symbol) {
      if (used[symbol]) known.add(symbols_[symbol]);
    }
    for (const auto& [name, entries] : groups) {
      float weight = kNotFinal;
      for (const Entry* entry : entries) {
        weight = std::min(weight, entry->weight);
        for (const std::string& symbol : lexicon_.expressions[entry->expression].symbols.names())
          known.add(symbol);
      }
      for (const Entry* entry : entries)
        expressions_[entry->expression] = {0, 0, add_expression(*entry, known), weight};
    }
  }

  State add_expression(const Entry& entry, const Symbols& known) {
    Fst fst = lexicon_.expressions[entry.expression];
    if (has_any_symbol(fst)) {
      if ((spelt_out_ += arcs_to_spell_out(fst, known)) > kMaxSpeltOut) {
        throw Error("with the " + std::to_string(known.size() - kIdentity - 1) +
                        " symbols of this lexicon, ? makes more than the limit of " +
                        std::to_string(kMaxSpeltOut) + " arcs",
                    "list the symbols that you mean in place of ?", entry.place.line);
      }
      fst = harmonised(std::move(fst), known);
    }
    std::vector<Sym> own;
    for (const std::string& name : fst.symbols.names()) own.push_back(symbols_.add(name));
    const State start = automaton_.size();
    std::vector<WeightedArc> arcs;
    for (State state = 0; state < fst.size(); ++state) {
      arcs.clear();
      if (fst.is_final(state)) arcs.push_back({0, entry.continuation, fst.final_weights[state]});
      for (const Transition& arc : fst.arcs_of(state))
        arcs.push_back(
            {labels_.label(own[arc.input], own[arc.output]), start + arc.target, arc.weight});
      std::stable_sort(arcs.begin(), arcs.end(), [](auto a, auto b) { return a.label < b.label; });
      for (const WeightedArc arc : arcs) add_arc(arc);
      close_state();
    }
    return start;
  }

  void add_word(const Entry& entry) {
    if (entry.expression != kNone) {
      if (const auto found = expressions_.find(entry.expression); found != expressions_.end())
        words_.push_back(found->second);
      return;
    }
    const auto begin = static_cast<std::uint32_t>(text_.size());
    pair_up(lexicon_, entry, align_, pairs_);
    for (const auto& [input, output] : pairs_) {
      if (const Label label = labels_.label(input, output)) text_.push_back(label);
    }
    words_.push_back(
        {begin, static_cast<std::uint32_t>(text_.size()), entry.continuation, entry.weight});
  }

  // In sorted order, a state is complete as soon as a word leaves its path. Returns the first.
  State add_words() {
    const auto first_difference = [&](const Word& a, const Word& b) {
      return std::mismatch(text_.begin() + a.begin, text_.begin() + a.end, text_.begin() + b.begin,
                           text_.begin() + b.end);
    };
    std::sort(words_.begin(), words_.end(), [&](const Word& a, const Word& b) {
      const auto [left, right] = first_difference(a, b);
      const bool a_ends = left == text_.begin() + a.end, b_ends = right == text_.begin() + b.end;
      if (a_ends && b_ends) return std::tie(a.next, a.weight) < std::tie(b.next, b.weight);
      return a_ends || (!b_ends && *left < *right);
    });
    std::vector<std::size_t> path{0};  // Where in `open_` each state on the path has its arcs.
    const auto shorten_to = [&](std::size_t length) {
      for (; path.size() > length + 1; path.pop_back()) {
        const State state = finish_state(path.back());
        open_.back().target = state;
      }
    };
    const Word* previous = nullptr;
    for (const Word& word : words_) {
      const std::size_t shared =
          previous ? first_difference(word, *previous).first - text_.begin() - word.begin : 0;
      shorten_to(shared);
      for (auto at = word.begin + shared; at < word.end; ++at) {
        open_.push_back({text_[at], kNone, 0});
        path.push_back(open_.size());
      }
      if (open_.size() == path.back() || open_.back().target != word.next)
        open_.push_back({0, word.next, word.weight});
      previous = &word;
    }
    shorten_to(0);
    return finish_state(0);
  }

  // Takes the arcs of `open_` from `first` on, and returns the one state that has them.
  State finish_state(std::size_t first) {
    const Span<WeightedArc> arcs{open_.data() + first, open_.data() + open_.size()};
    Hasher hasher;
    for (const WeightedArc& arc : arcs) {
      std::uint32_t bits;
      std::memcpy(&bits, &arc.weight, sizeof bits);
      hasher.add(pack(arc.label ^ bits, arc.target));
    }
    const std::uint32_t number = register_.intern(hasher.hash(), [&](std::uint32_t known) {
      const Span<Arc> others = automaton_.arcs_of(registered_[known]);
      return std::equal(arcs.begin(), arcs.end(), others.begin(), others.end(),
                        [&](const WeightedArc& a, const Arc& b) {
                          return a.label == b.label && a.target == b.target &&
                                 a.weight == weights_[&b - automaton_.arcs.data()];
                        });
    });
    if (number == registered_.size()) {
      for (const WeightedArc arc : arcs) add_arc(arc);
      registered_.push_back(close_state());
    }
    open_.resize(first);
    return registered_[number];
  }

  // Numbers the symbols as hfst-lexc does. Rules are applied in that order, and in the end it
  // decides how lt-proc lists a word's analyses.
  Fst in_order_of_source(Fst fst) {
    std::vector<Sym> renamed(symbols_.size(), kNone);
    const auto meet = [&](Sym symbol) {
      if (symbol < renamed.size() && renamed[symbol] == kNone)
        renamed[symbol] = fst.symbols.add(symbols_[symbol]);
    };
    for (const Entry& entry : lexicon_.entries) {
      const auto text = lexicon_.text.begin();
      if (entry.expression != kNone) {
        for (const std::string& name : lexicon_.expressions[entry.expression].symbols.names())
          meet(symbols_.find(name));
      } else if (std::any_of(text + entry.upper, text + entry.end,
                             [&](Sym symbol) { return renamed[symbol] == kNone; })) {
        pair_up(lexicon_, entry, align_, pairs_);
        for (const auto& [input, output] : pairs_) meet(input), meet(output);
      }
    }
    for (Sym symbol = 0; symbol <= kIdentity; ++symbol) meet(symbol);
    for (Transition& arc : fst.arcs)
      arc.input = renamed[arc.input], arc.output = renamed[arc.output];
    return fst;
  }

  const Lexicon& lexicon_;
  const bool align_;
  Symbols symbols_;
  std::map<std::uint32_t, Word> expressions_;  // Those that are on the path of some word.
  std::size_t spelt_out_ = 0;
  PairLabels labels_;
  Automaton automaton_;
  std::vector<float> weights_;
  bool weighted_ = false;
  HashIndex register_;
  std::vector<State> registered_;
  std::vector<std::pair<Sym, Sym>> pairs_;
  std::vector<Label> text_;
  std::vector<Word> words_;
  std::vector<WeightedArc> open_;
};

}  // namespace

void pair_up(const Lexicon& lexicon, const Entry& entry, bool align,
             std::vector<std::pair<Sym, Sym>>& pairs) {
  const Span<Sym> upper = lexicon.upper(entry), lower = lexicon.lower(entry);
  const std::size_t length = std::max(upper.size(), lower.size());
  pairs.clear();
  if (align && !std::equal(upper.begin(), upper.end(), lower.begin(), lower.end())) {
    if (length > kMaxAlignedLength) {
      throw Error("an entry is longer than the limit of " + std::to_string(kMaxAlignedLength) +
                      " symbols for -A",
                  "split it between two lexicons", entry.place.line);
    }
    return align_alike(upper, lower, pairs);
  }
  for (std::size_t at = 0; at < length; ++at)
    pairs.emplace_back(at < upper.size() ? upper[at] : kEpsilon,
                       at < lower.size() ? lower[at] : kEpsilon);
}

Fst compile(const Lexicon& lexicon, bool align) {
  for (const auto& [name, place] : lexicon.declared) {
    const auto is_used = [&, symbol = lexicon.symbols.find(name)] {
      return std::find(lexicon.text.begin(), lexicon.text.end(), symbol) != lexicon.text.end();
    };
    if (is_reserved(name) && is_used()) throw NotCovered("the symbol " + name);
  }
  Fst compiled = Compiler(lexicon, align).compile();
#ifdef __GLIBC__
  malloc_trim(0);  // Or the compiler's freed tables would stay with the process.
#endif
  return compiled;
}

}  // namespace fst::hfst::lexc
