// The Python face of the C++ core. Its types are declared in apertium_build/fst/core.pyi.
#include "python/bindings.h"

#include <pybind11/functional.h>

#include "automata/paths.h"
#include "compare/compare.h"
#include "formats/att.h"
#include "formats/binary.h"
#include "trim/known_units.h"
#include "trim/trim.h"

namespace py = pybind11;
using namespace fst;
using namespace pybind11::literals;

namespace {

void raise_build_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const py::object type = py::module_::import("apertium_build.support.errors").attr("BuildError");
    const py::object line = error.line ? py::cast(error.line) : py::none();
    PyErr_SetObject(type.ptr(), type(error.what(), error.hint, py::none(), line).ptr());
  }
}

// Wraps a function that returns a file's contents, which are not text.
template <class... Arguments>
auto returning_bytes(std::string (*write)(Arguments...)) {
  return [write](Arguments... arguments) {
    std::string data;
    {
      py::gil_scoped_release released;
      data = write(arguments...);
    }
    return py::bytes(data);
  };
}

std::map<std::string, std::pair<std::size_t, std::size_t>> section_sizes(
    const Transducer& transducer) {
  std::map<std::string, std::pair<std::size_t, std::size_t>> sizes;
  for (const auto& [name, section] : transducer.sections)
    sizes[name] = {section.size(), section.arcs.size()};
  return sizes;
}

// Tests single units against a bidix. Each test adds to its tables, so callers keep the GIL.
class UnitTester {
 public:
  explicit UnitTester(const Transducer& bidix) : known_(entries_of(bidix)) {}
  bool passes(const std::string& unit) { return known_.accepts(tokens_.read(unit)); }

 private:
  Entries entries_of(const Transducer& bidix) {
    Entries entries(tokens_);
    for (const auto& [name, section] : bidix.sections) entries.add_section(section, bidix.alphabet);
    return entries;
  }

  Tokens tokens_;
  KnownUnits known_;
};

void bind_formats(py::module_& module) {
  py::class_<Transducer>(module, "Transducer")
      .def_property_readonly("sections", section_sizes)
      .def_property_readonly("letters", [](const Transducer& transducer) {
        const std::u32string& letters = transducer.alphabet.letters;
        return std::vector<std::uint32_t>(letters.begin(), letters.end());
      });
  module.def("read_binary", read_binary, WithoutGil());
  module.def("write_binary", returning_bytes(write_binary));
  module.def("invert", invert, WithoutGil());

  py::enum_<Split>(module, "Split")
      .value("NONE", Split::kNone)
      .value("BY_FIRST_CHARACTER", Split::kByFirstCharacter)
      .value("AS_LT_COMP", Split::kAsLtComp);
  module.def(
      "read_att",
      [](std::string_view text, Split split, const Classify& classify, bool inverted, bool greek,
         bool whole) { return read_att(text, {inverted, greek, whole}, split, classify); },
      "text"_a, "split"_a, "classify"_a, "inverted"_a, "greek_epsilon"_a, "whole_symbols"_a,
      WithoutGil());
  module.def("write_att", returning_bytes(write_att), "transducer"_a, "united"_a);
}

void bind_trimming(py::module_& module) {
  py::class_<Trimmed>(module, "Trimmed")
      .def_readonly("transducer", &Trimmed::transducer)
      .def_readonly("paths", &Trimmed::paths)
      .def_readonly("kept_paths", &Trimmed::kept_paths)
      .def_readonly("uncounted", &Trimmed::uncounted);
  module.def(
      "trim",
      [](const Transducer& analyser, const Transducer& bidix, bool tilde_joins,
         std::set<std::string> matched, std::vector<std::string> keep,
         std::vector<const Transducer*> separable) {
        const auto lower_case = [](char32_t c) { return char32_t{Py_UNICODE_TOLOWER(c)}; };
        return trim(
            analyser, bidix,
            {tilde_joins, std::move(matched), std::move(keep), std::move(separable), lower_case});
      },
      WithoutGil());
  py::class_<UnitTester>(module, "UnitTester")
      .def(py::init<const Transducer&>())
      .def("passes", &UnitTester::passes);
}

void bind_paths(py::module_& module) {
  module.def("lookup", lookup, WithoutGil());
  module.def("count_paths", count_section, WithoutGil());
  module.def("sample", sample, WithoutGil());
  module.def("lemmas", lemmas, WithoutGil());
  module.def("difference", difference, WithoutGil());
  module.def(
      "starting_with",
      [](const Transducer& transducer, const std::vector<std::string>& prefixes) {
        Restricted restricted = starting_with(transducer, prefixes);
        return std::pair(std::move(restricted.transducer), std::move(restricted.found));
      },
      WithoutGil());
  module.def("tags_in_use", tags_in_use, WithoutGil());
  py::class_<PathLister>(module, "PathLister")
      .def(py::init<const Transducer&, const std::string&, bool, bool>())
      .def("take", &PathLister::take);
}

}  // namespace

PYBIND11_MODULE(core, module) {
  module.doc() = "The loops over states and arcs.";
  py::register_local_exception_translator(raise_build_error);

  module.def("source_digest", &source_digest);

  bind_formats(module);
  bind_trimming(module);
  bind_paths(module);
  bind_dix(module);
  bind_lint(module);
  bind_hfst(module);
  bind_twol(module);
  bind_rules(module);
}
