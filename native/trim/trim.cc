#include "trim/trim.h"

#include <future>
#include <memory>

#include "automata/counting.h"
#include "automata/weight_labels.h"
#include "trim/product.h"

namespace fst {
namespace {

// A section that has grown by fewer arcs stays deterministic: it costs lt-proc under 2 MB more.
constexpr std::size_t kHarmlessGrowth = 10'000;
constexpr State kWorthAThread = 50'000;

// What each label means to the runtime.
struct Labels {
  Outputs outputs;
  std::vector<std::uint32_t> input_classes;  // Empty if the result must be deterministic.
};

// A section without its loops and regular expressions.
struct Words {
  Automaton automaton;
  double count;
};

Words words_of(const Automaton& section, const Labels& labels) {
  Automaton words =
      without_loops(thin_classes(section, labels_printing(labels.outputs, is_letter), 0));
  const double count = count_paths(words).from[words.initial];
  return {std::move(words), count};
}

class Trimmer {
 public:
  Trimmer(const Transducer& bidix, const TrimOptions& options) : bidix_(bidix), options_(options) {
    // Last first: a multiword counts only if the stages after it can take what it makes.
    for (auto lsx = options.separable.rbegin(); lsx != options.separable.rend(); ++lsx) {
      multiwords_.push_back(trim(**lsx, {}).transducer);
    }
  }

  Trimmed trim(const Transducer& analyser, const std::set<std::string>& matched) {
    Trimmed result;
    result.transducer.alphabet = analyser.alphabet;
    const bool is_lsx = analyser.alphabet.find_tag("$") != 0;
    Labels labels{tokens_.outputs(analyser.alphabet), {}};
    // The wildcards of an lsx dictionary read letters of every class.
    if (options_.lower_case && !is_lsx)
      labels.input_classes = input_classes(analyser.alphabet, options_.lower_case);
    std::unique_ptr<KnownUnits> rest;
    for (const auto& [name, section] : analyser.sections) {
      std::unique_ptr<KnownUnits> own;
      if (matched.count(name) && bidix_.sections.count(name)) {
        own = known_units([&name = name](const std::string& other) { return other == name; });
      } else if (!rest) {
        rest = known_units([&](const std::string& other) { return !matched.count(other); });
      }
      Rule rule(own ? *own : *rest, options_.tilde_joins, is_lsx);
      Automaton kept = trim_section(section, labels, rule, result);
      if (kept.has_finals()) result.transducer.sections[name] = std::move(kept);
    }
    return result;
  }

 private:
  template <class Wanted>
  std::unique_ptr<KnownUnits> known_units(Wanted wanted) {
    Entries entries(tokens_);
    for (const auto& [name, section] : bidix_.sections) {
      if (wanted(name)) entries.add_section(section, bidix_.alphabet);
    }
    for (const std::string& lemma : options_.keep) entries.add_lemma(lemma);
    for (const Transducer& lsx : multiwords_) {
      for (const auto& [name, section] : lsx.sections)
        entries.add_separable_parts(section, lsx.alphabet);
    }
    return std::make_unique<KnownUnits>(entries);
  }

  static Automaton trim_section(const Automaton& section, const Labels& labels, Rule& rule,
                                Trimmed& totals) {
    if (section.weighted()) {
      const WeightLabels weights(section);
      Labels encoded;
      for (Label label = 0; label < weights.size(); ++label) {
        encoded.outputs.push_back(labels.outputs[weights.plain(label)]);
        if (!labels.input_classes.empty())
          encoded.input_classes.push_back(labels.input_classes[weights.plain(label)]);
      }
      return number_breadth_first(
          weights.decode(trim_section(weights.encode(section), encoded, rule, totals)));
    }
    if (!is_deterministic(section)) {
      // Real analysers take a few steps an arc, so a small file that explodes is refused early.
      const std::size_t max_work = std::min(kMaxWork, 20'000'000 + 1000 * section.arcs.size());
      return trim_section(determinise(section, max_work), labels, rule, totals);
    }

    // The count needs nothing of the result, so a second core can do it meanwhile.
    const auto when = section.size() < kWorthAThread ? std::launch::deferred
                                                     : std::launch::async | std::launch::deferred;
    std::future<Words> counted = std::async(when, [&] { return words_of(section, labels); });
    Automaton kept = accepted_paths(section, labels.outputs, rule);
    const Words words = counted.get();
    totals.uncounted |= words.automaton.arcs.size() < section.arcs.size();
    totals.paths += words.count;
    totals.kept_paths += count_shared_paths(words.automaton, kept);
    const bool has_grown = kept.arcs.size() > section.arcs.size() + kHarmlessGrowth;
    if (has_grown && !labels.input_classes.empty()) return share_arcs(kept, labels.input_classes);
    return kept;
  }

  const Transducer& bidix_;
  const TrimOptions& options_;
  Tokens tokens_;
  std::vector<Transducer> multiwords_;
};

}  // namespace

Trimmed trim(const Transducer& analyser, const Transducer& bidix, const TrimOptions& options) {
  return Trimmer(bidix, options).trim(analyser, options.match_sections);
}

}  // namespace fst
