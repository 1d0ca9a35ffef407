// The Python face of HFST's transducers and of the lexc compiler. Its types are declared in
// apertium_build/fst/core.pyi.
#include <pybind11/functional.h>

#include "formats/att.h"
#include "hfst/algebra.h"
#include "hfst/file.h"
#include "hfst/lttoolbox.h"
#include "hfst/minimal.h"
#include "hfst/operations.h"
#include "hfst/unusable.h"
#include "lexc/lexc.h"
#include "python/bindings.h"

namespace py = pybind11;

namespace fst::hfst {
namespace {

py::bytes write_hfst(const Fst& fst, Format format, const std::optional<std::string>& name) {
  std::string data;
  {
    py::gil_scoped_release released;
    data = write_file(fst, format, name.value_or(fst.name));
  }
  return py::bytes(data);
}

std::vector<std::string> symbol_names(const Fst& fst) {
  std::vector<std::string> names;
  for (Sym symbol = kIdentity + 1; symbol < fst.symbols.size(); ++symbol)
    names.push_back(encode_utf8(decode_utf8(fst.symbols[symbol])));
  return names;
}

py::bytes text_of(const Fst& fst) {
  std::string text;
  {
    py::gil_scoped_release released;
    text = write_text(fst);
  }
  return py::bytes(text);
}

std::vector<Fst> harmonised_pair(const Fst& first, const Fst& second) {
  std::vector<Fst> both;
  both.push_back(first);
  both.push_back(second);
  harmonise(both[0], both[1]);
  return both;
}

Fst composed(const Fst& first, const Fst& second, bool pass_flags) {
  Fst left = first, right = second;
  prepare_to_compose(left, right, pass_flags);
  return compose(left, right);
}

Fst subtracted(const Fst& first, const Fst& second) {
  const std::vector<Fst> both = harmonised_pair(first, second);
  return subtract(both[0], both[1]);
}

Fst word_list(const Fst& fst, bool output_side, const std::string& silent) {
  Fst words = project(fst, output_side);
  const Sym dropped = words.symbols.find(silent);
  for (Transition& arc : words.arcs) {
    if (arc.input == dropped) arc.input = arc.output = kEpsilon;
  }
  return without_unused_symbols(minimise(words));
}

using Names = std::vector<std::string>;

std::optional<std::tuple<std::string, Names, Names, std::size_t>> unusable_path(const Fst& fst) {
  const auto path = find_unusable_path(fst);
  if (!path) return std::nullopt;
  return std::tuple(path->kind, path->input, path->output, path->focus);
}

Transducer for_lttoolbox(const Fst& fst, Split split, const Classify& classify, bool inverted,
                         bool whole_symbols) {
  return into_sections(att_graph(fst, {inverted, true, whole_symbols}), split, classify);
}

using lexc::Lexicon;
using FaultRow = std::tuple<std::string, std::uint32_t, std::uint32_t, std::string, std::string>;
using NameRow = std::tuple<std::string, std::uint32_t, std::uint32_t>;
using EntryRow = std::tuple<std::uint32_t, std::uint32_t, std::string, std::string, Names, Names,
                            std::array<std::uint32_t, 8>>;
using WrittenRow = std::tuple<std::string, std::uint32_t, std::uint32_t, std::uint32_t>;

std::vector<FaultRow> fault_rows(const std::vector<lexc::Fault>& faults) {
  std::vector<FaultRow> rows;
  for (const auto& [code, place, subject, context] : faults)
    rows.emplace_back(code, place.file, place.line, subject, context);
  return rows;
}

std::vector<NameRow> declared_symbols(const Lexicon& lexicon) {
  std::vector<NameRow> rows;
  for (const auto& [name, place] : lexicon.declared)
    rows.emplace_back(name, place.file, place.line);
  return rows;
}

std::vector<NameRow> sublexicons(const Lexicon& lexicon) {
  std::vector<NameRow> rows;
  for (const auto& [name, place, range] : lexicon.sublexicons) {
    if (place.line != 0) rows.emplace_back(name, place.file, place.line);
  }
  return rows;
}

EntryRow entry_row(const Lexicon& lexicon, const lexc::Entry& entry) {
  const auto names = [&](Span<Sym> side) {
    Names listed;
    for (const Sym symbol : side) {
      if (symbol != kEpsilon && !is_flag(lexicon.symbols[symbol]))
        listed.push_back(lexicon.symbols[symbol]);
    }
    return listed;
  };
  const auto& [whole, upper, lower, continuation] = entry.written;
  return {entry.place.file,
          entry.place.line,
          lexicon.sublexicons[entry.sublexicon].name,
          lexicon.sublexicons[entry.continuation].name,
          names(lexicon.upper(entry)),
          names(lexicon.lower(entry)),
          {whole.start, whole.end, upper.start, upper.end, lower.start, lower.end,
           continuation.start, continuation.end}};
}

using Name = std::optional<std::string>;

std::vector<EntryRow> entries_between(const Lexicon& lexicon, const Name& from, const Name& to) {
  std::vector<EntryRow> rows;
  for (const lexc::Entry& entry : lexicon.entries) {
    if ((!from || lexicon.sublexicons[entry.sublexicon].name == *from) &&
        (!to || lexicon.sublexicons[entry.continuation].name == *to))
      rows.push_back(entry_row(lexicon, entry));
  }
  return rows;
}

// Those that start between the two offsets, and the one before them.
std::vector<EntryRow> entries_near(const Lexicon& lexicon, std::uint32_t file, std::uint32_t start,
                                   std::uint32_t end) {
  const auto first_from = [&](std::uint32_t offset) {
    return std::partition_point(
        lexicon.entries.begin(), lexicon.entries.end(), [&](const lexc::Entry& each) {
          return std::pair(each.place.file, each.written.whole.start) < std::pair(file, offset);
        });
  };
  auto entry = first_from(start);
  if (entry != lexicon.entries.begin() && entry[-1].place.file == file) --entry;
  std::vector<EntryRow> rows;
  for (const auto last = first_from(end); entry < last; ++entry)
    rows.push_back(entry_row(lexicon, *entry));
  return rows;
}

std::vector<WrittenRow> written_symbols(const Lexicon& lexicon) {
  std::vector<WrittenRow> rows;
  for (const auto& [name, place] : lexicon.declared) {
    const lexc::Range range = lexicon.declared_ranges[rows.size()];
    rows.emplace_back(name, place.file, range.start, range.end);
  }
  return rows;
}

std::vector<WrittenRow> written_sublexicons(const Lexicon& lexicon) {
  std::vector<WrittenRow> rows;
  for (const auto& [name, place, range] : lexicon.sublexicons) {
    if (place.line != 0) rows.emplace_back(name, place.file, range.start, range.end);
  }
  return rows;
}

std::vector<WrittenRow> written_expressions(const Lexicon& lexicon) {
  std::vector<WrittenRow> rows;
  for (const auto& [file, range] : lexicon.definitions)
    rows.emplace_back("", file, range.start, range.end);
  for (const lexc::Entry& entry : lexicon.entries) {
    if (entry.expression != kNone)
      rows.emplace_back("", entry.place.file, entry.written.upper.start, entry.written.upper.end);
  }
  return rows;
}

std::vector<EntryRow> entries_with(const Lexicon& lexicon, const Names& names) {
  std::vector<std::uint8_t> wanted(lexicon.symbols.size());
  for (const std::string& name : names) {
    if (const Sym symbol = lexicon.symbols.find(name); symbol != kNone) wanted[symbol] = 1;
  }
  std::vector<EntryRow> rows;
  for (const lexc::Entry& entry : lexicon.entries) {
    if (std::any_of(lexicon.text.begin() + entry.upper, lexicon.text.begin() + entry.end,
                    [&](Sym symbol) { return wanted[symbol]; }))
      rows.push_back(entry_row(lexicon, entry));
  }
  return rows;
}

std::vector<EntryRow> entries_starting(const Lexicon& lexicon, const std::string& start,
                                       bool upper) {
  std::vector<EntryRow> rows;
  std::string spelled;
  for (const lexc::Entry& entry : lexicon.entries) {
    spelled.clear();
    for (const Sym symbol : upper ? lexicon.upper(entry) : lexicon.lower(entry)) {
      if (symbol != kEpsilon && !is_flag(lexicon.symbols[symbol]))
        spelled += lexicon.symbols[symbol];
    }
    if (spelled.compare(0, start.size(), start) == 0) rows.push_back(entry_row(lexicon, entry));
  }
  return rows;
}

std::vector<std::pair<EntryRow, std::size_t>> traced(const Lexicon& lexicon, const Names& symbols,
                                                     bool upper) {
  std::vector<std::pair<EntryRow, std::size_t>> rows;
  for (const auto& [entry, position] : lexc::trace(lexicon, symbols, upper))
    rows.emplace_back(entry_row(lexicon, lexicon.entries[entry]), position);
  return rows;
}

void bind_lexicon(py::module_& module) {
  py::class_<Lexicon>(module, "ParsedLexc")
      .def_readonly("has_syntax_error", &Lexicon::has_syntax_error)
      .def_property_readonly("faults",
                             [](const Lexicon& lexicon) { return fault_rows(lexicon.faults); })
      .def_property_readonly("symbols",
                             [](const Lexicon& lexicon) { return lexicon.symbols.names(); })
      .def_property_readonly("declared", declared_symbols)
      .def_property_readonly("sublexicons", sublexicons)
      .def("link_faults", [](const Lexicon& lexicon,
                             bool align) { return fault_rows(link_faults(lexicon, align)); })
      .def("written_symbols", written_symbols)
      .def("written_sublexicons", written_sublexicons)
      .def("written_expressions", written_expressions)
      .def("entries_between", entries_between)
      .def("entries_near", entries_near)
      .def("entries_with", entries_with)
      .def("entries_starting", entries_starting)
      .def("trace", traced, WithoutGil())
      .def("without_lines", lexc::without_lines, WithoutGil())
      .def("compile", lexc::compile, WithoutGil());
  module.def("parse_lexc", lexc::read, WithoutGil());
}

void bind_transducer(py::module_& module) {
  py::register_local_exception<NotCovered>(module, "NotCovered");
  py::enum_<Format>(module, "HfstFormat")
      .value("OPENFST", Format::kOpenFst)
      .value("LOOKUP", Format::kLookup)
      .value("WEIGHTED_LOOKUP", Format::kWeightedLookup);
  py::class_<Fst>(module, "Hfst")
      .def_readonly("name", &Fst::name)
      .def_property_readonly("symbols", symbol_names)
      .def_property_readonly("size",
                             [](const Fst& fst) { return std::pair(fst.size(), fst.arcs.size()); })
      .def("is_empty", is_empty, WithoutGil())
      .def("word_list", word_list, WithoutGil())
      .def("text", text_of)
      .def("unusable_path", unusable_path, WithoutGil())
      .def("for_lttoolbox", for_lttoolbox, WithoutGil())
      .def(
          "projected", [](const Fst& fst, bool output) { return project(fst, output); },
          WithoutGil())
      .def("composed", composed, WithoutGil())
      .def("subtracted", subtracted, WithoutGil())
      .def(
          "united", [](const Fst& a, const Fst& b) { return unite(harmonised_pair(a, b)); },
          WithoutGil())
      .def(
          "concatenated",
          [](const Fst& a, const Fst& b) { return concatenate(harmonised_pair(a, b)); },
          WithoutGil())
      .def(
          "inverted", [](const Fst& fst) { return invert(fst); }, WithoutGil())
      .def("minimised", [](const Fst& fst) { return minimise(fst); }, WithoutGil());
  module.def("hfst_of", from_sections, WithoutGil());
  module.def("read_hfst", read_file, WithoutGil());
  module.def("write_hfst", write_hfst, py::arg("transducer"), py::arg("format") = Format::kOpenFst,
             py::arg("name") = py::none());
}

}  // namespace
}  // namespace fst::hfst

namespace fst {

void bind_hfst(py::module_& module) {
  hfst::bind_transducer(module);
  hfst::bind_lexicon(module);
}

}  // namespace fst
