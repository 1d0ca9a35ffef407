#include "trim/trim.h"

#include <memory>

#include "automata/counting.h"
#include "automata/weight_labels.h"
#include "trim/product.h"

namespace fst {
namespace {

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
    const Outputs outputs = tokens_.outputs(analyser.alphabet);
    const bool is_lsx = analyser.alphabet.find_tag("$") != 0;
    std::unique_ptr<KnownUnits> rest;
    for (const auto& [name, section] : analyser.sections) {
      std::unique_ptr<KnownUnits> own;
      if (matched.count(name) && bidix_.sections.count(name)) {
        own = known_units([&name = name](const std::string& other) { return other == name; });
      } else if (!rest) {
        rest = known_units([&](const std::string& other) { return !matched.count(other); });
      }
      Rule rule(own ? *own : *rest, options_.tilde_joins, is_lsx);
      Automaton kept = trim_section(section, outputs, rule, result);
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

  static Automaton trim_section(const Automaton& section, const Outputs& outputs, Rule& rule,
                                Trimmed& totals) {
    if (section.weighted()) {
      const WeightLabels labels(section);
      Outputs encoded;
      for (Label label = 0; label < labels.size(); ++label)
        encoded.push_back(outputs[labels.plain(label)]);
      return number_breadth_first(
          labels.decode(trim_section(labels.encode(section), encoded, rule, totals)));
    }
    if (!is_deterministic(section)) {
      // Real analysers take a few steps an arc, so a small file that explodes is refused early.
      const std::size_t max_work = std::min(kMaxWork, 20'000'000 + 1000 * section.arcs.size());
      return trim_section(determinise(section, max_work), outputs, rule, totals);
    }

    Automaton kept = accepted_paths(section, outputs, rule);
    const Automaton words =
        without_loops(thin_classes(section, labels_printing(outputs, is_letter), 0));
    totals.uncounted |= words.arcs.size() < section.arcs.size();
    totals.paths += count_paths(words).from[words.initial];
    totals.kept_paths += count_shared_paths(words, kept);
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
