// The Python face of the checks. Its types are declared in apertium_build/fst/core.pyi.
#include "lint/dix_slips.h"
#include "lint/questions.h"
#include "python/bindings.h"

namespace fst::lint {
namespace {

std::vector<std::tuple<std::string, dix::Line, std::string, std::string>> slip_rows(
    const dix::Dictionary& dictionary, bool is_monodix) {
  decltype(slip_rows(dictionary, is_monodix)) rows;
  for (const dix::Fault& slip : slips_in(dictionary, is_monodix))
    rows.emplace_back(slip.code, slip.place, slip.subject, slip.context);
  return rows;
}

Word word_from(const std::u32string& lemma, const std::vector<std::string>& tags) {
  const std::size_t tail = std::min(lemma.size(), lemma.find('#', 1));
  return {lemma.substr(0, tail), lemma.substr(tail), tags};
}

bool has_word(Lexicon& lexicon, const std::u32string& lemma, const std::vector<std::string>& tags) {
  return lexicon.has(word_from(lemma, tags));
}

std::vector<std::string> spellings_like(Lexicon& lexicon, const std::u32string& lemma,
                                        const std::vector<std::string>& tags) {
  std::vector<std::string> spellings;
  for (const Word& word : lexicon.words_like(word_from(lemma, tags)))
    spellings.push_back(word.spelling());
  return spellings;
}

}  // namespace
}  // namespace fst::lint

namespace fst {

void bind_lint(pybind11::module_& module) {
  using namespace lint;
  pybind11::class_<Lexicon>(module, "Lexicon")
      .def(pybind11::init<const Transducer&, bool>(), pybind11::keep_alive<1, 2>())
      .def("has", has_word)
      .def("words_like", spellings_like)
      .def("after_tags", &Lexicon::after_tags, WithoutGil());
  module.def("tags_of", [](const Transducer& transducer) { return transducer.alphabet.tags(); });
  module.def("slips_in", slip_rows, WithoutGil());
  module.def("strangers_in", strangers_in, WithoutGil());
  module.def("translations", translations);
  module.def("one_form_of_each_class", one_form_of_each_class, WithoutGil());
}

}  // namespace fst
