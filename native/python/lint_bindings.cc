// The Python face of the checks. Its types are declared in apertium_build/fst/stubs/lint.pyi.
#include "lint/dix_mistakes.h"
#include "lint/dix_sides.h"
#include "lint/lexc_mistakes.h"
#include "lint/questions.h"
#include "python/bindings.h"

namespace fst::lint {
namespace {

using Tags = std::vector<std::string>;

Word word_from(const std::u32string& lemma, const Tags& tags) {
  const std::size_t tail = std::min(lemma.size(), lemma.find('#', 1));
  return {lemma.substr(0, tail), lemma.substr(tail), tags};
}

bool has_word(Lexicon& lexicon, const std::u32string& lemma, const Tags& tags) {
  return lexicon.has(word_from(lemma, tags));
}

Tags completed(Lexicon& lexicon, const std::u32string& lemma, const Tags& tags) {
  return lexicon.completed(word_from(lemma, tags));
}

std::vector<std::string> spellings_like(Lexicon& lexicon, const std::u32string& lemma,
                                        const Tags& tags) {
  std::vector<std::string> spellings;
  for (const Word& word : lexicon.words_like(word_from(lemma, tags)))
    spellings.push_back(word.spelling());
  return spellings;
}

auto doubt_rows(const dix::Dictionary& bidix, bool left_to_right, Lexicon& analyser,
                Lexicon& generator) {
  Doubts doubts = doubts_about(bidix, left_to_right, analyser, generator);
  return std::tuple(std::move(doubts.unknown_targets), std::move(doubts.short_of_tags),
                    std::move(doubts.rivals));
}

}  // namespace
}  // namespace fst::lint

namespace fst {

void bind_lint(pybind11::module_& module) {
  using namespace lint;
  pybind11::class_<Lexicon>(module, "Lexicon")
      .def(pybind11::init<const Transducer&, bool>(), pybind11::keep_alive<1, 2>())
      .def("has", has_word)
      .def("completed", completed)
      .def("words_like", spellings_like)
      .def("after_tags", &Lexicon::after_tags, WithoutGil())
      .def("tags_following", &Lexicon::tags_following, WithoutGil());
  module.def("tags_of", [](const Transducer& transducer) { return transducer.alphabet.tags(); });
  module.def("mistakes_in", mistakes_in, WithoutGil());
  module.def("missing_sides", missing_sides, WithoutGil());
  module.def("doubts_about", doubt_rows, WithoutGil());
  module.def("equal_entries", equal_entries, WithoutGil());
  module.def("rival_stems", rival_stems, WithoutGil());
  module.def("entries_with_zero", entries_with_zero, WithoutGil());
  module.def("translations", translations);
  module.def("outputs_in_order", outputs_in_order);
  module.def("word_with_wake_up_mark", word_with_wake_up_mark, WithoutGil());
  module.def("one_form_of_each_class", one_form_of_each_class, WithoutGil());
}

}  // namespace fst
