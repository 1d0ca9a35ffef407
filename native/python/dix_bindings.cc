// The Python face of the dictionary compiler. Its types are declared in
// apertium_build/fst/core.pyi.
#include "dix/compiler.h"
#include "dix/entries.h"
#include "dix/outline.h"
#include "python/bindings.h"

namespace py = pybind11;
using namespace fst;
using namespace fst::dix;

namespace {

using FaultRow = std::tuple<std::string, Line, std::string, std::string>;

std::vector<FaultRow> rows(const std::vector<Fault>& faults) {
  std::vector<FaultRow> listed;
  for (const Fault& fault : faults)
    listed.emplace_back(fault.code, fault.place, fault.subject, fault.context);
  return listed;
}

Side side_of(bool left) { return left ? Side::kLeft : Side::kRight; }

std::pair<Transducer, std::vector<FaultRow>> compile_with(
    const Dictionary& dictionary, bool left_to_right, std::string alt, std::string variant,
    std::string output_variant, bool keep_boundaries,
    std::map<Symbol, std::vector<Symbol>> equivalents) {
  Compiled compiled = compile(dictionary, {side_of(left_to_right), alt, variant, output_variant,
                                           keep_boundaries, equivalents});
  return {std::move(compiled.transducer), rows(compiled.faults)};
}

std::vector<std::tuple<std::string, Line, std::vector<std::string>>> pardefs(
    const Dictionary& dictionary) {
  std::vector<std::tuple<std::string, Line, std::vector<std::string>>> listed;
  for (const Group& group : dictionary.groups) {
    if (group.paradigm == kNone) continue;
    std::vector<std::string> used;
    for (const Entry& entry : dictionary.entries_of(group)) {
      for (const Piece& piece : dictionary.pieces_of(entry)) {
        if (piece.kind == Piece::Kind::kParadigm)
          used.push_back(dictionary.paradigm_names[piece.left]);
      }
    }
    listed.emplace_back(group.name, group.line, std::move(used));
  }
  return listed;
}

using Numbers = std::optional<std::set<std::size_t>>;
using LemmaRow = std::tuple<std::string, Line, std::size_t>;

std::size_t number_of(const Entry& entry, const Dictionary& dictionary) {
  return static_cast<std::size_t>(&entry - dictionary.entries.data());
}

// Calls `visit` with each section and each of its entries, or those that `numbers` lists.
template <class Visit>
void for_section_entries(const Dictionary& dictionary, const Numbers& numbers, Visit visit) {
  for (const Group& group : dictionary.groups) {
    if (group.paradigm != kNone) continue;
    for (const Entry& entry : dictionary.entries_of(group)) {
      if (!numbers || numbers->count(number_of(entry, dictionary))) visit(group, entry);
    }
  }
}

std::vector<LemmaRow> lemma_rows(const Dictionary& dictionary, bool left, bool skip_ascii) {
  EntryText text(dictionary);
  std::vector<LemmaRow> listed;
  for_section_entries(dictionary, {}, [&](const Group&, const Entry& entry) {
    if (skip_ascii && dictionary.filters[entry.filter].ignored()) return;
    std::vector<std::string> found = text.lemmas(entry, side_of(left));
    if (!skip_ascii && !left && !dictionary.lemma_of(entry).empty())
      found.emplace_back(dictionary.lemma_of(entry));
    for (std::string& lemma : found) {
      const bool ascii = std::none_of(lemma.begin(), lemma.end(), [](char c) { return c & 0x80; });
      if (!skip_ascii || !ascii)
        listed.emplace_back(std::move(lemma), entry.line, number_of(entry, dictionary));
    }
  });
  return listed;
}

py::tuple entry_row(const Dictionary& dictionary, const EntryText& text, const Group& group,
                    const Entry& entry, bool with_pieces) {
  py::list paradigms, pieces;
  bool regex = false;
  for (const Piece& piece : dictionary.pieces_of(entry)) {
    regex |= piece.kind == Piece::Kind::kRegex;
    if (piece.kind == Piece::Kind::kParadigm) {
      paradigms.append(dictionary.paradigm_names[piece.left]);
      if (with_pieces) pieces.append(dictionary.paradigm_names[piece.left]);
    } else if (with_pieces && piece.kind == Piece::Kind::kRegex) {
      pieces.append(py::make_tuple(text.spell(dictionary.symbols_of(piece, Side::kLeft))));
    } else if (with_pieces && piece.kind != Piece::Kind::kFault) {
      pieces.append(py::make_tuple(text.spell(dictionary.symbols_of(piece, Side::kLeft)),
                                   text.spell(dictionary.symbols_of(piece, Side::kRight))));
    }
  }
  const Filter& filter = dictionary.filters[entry.filter];
  return py::make_tuple(entry.line, group.name, dictionary.lemma_of(entry),
                        text.side(entry, Side::kLeft), text.side(entry, Side::kRight),
                        py::tuple(paradigms), filter.restriction, filter.ignored(), filter.alt,
                        filter.variant, filter.left_variant, filter.right_variant, regex,
                        entry.start, entry.end, py::tuple(pieces), py::tuple());
}

py::list entries(const Dictionary& dictionary, const Numbers& numbers, bool with_pieces) {
  const EntryText text(dictionary);
  py::list listed;
  for_section_entries(dictionary, numbers, [&](const Group& section, const Entry& entry) {
    listed.append(entry_row(dictionary, text, section, entry, with_pieces));
  });
  return listed;
}

py::list paradigm_entries(const Dictionary& dictionary, const std::string& name) {
  const EntryText text(dictionary);
  py::list listed;
  for (const Group& group : dictionary.groups) {
    if (group.paradigm == kNone || group.name != name) continue;
    for (const Entry& entry : dictionary.entries_of(group))
      listed.append(entry_row(dictionary, text, group, entry, true));
  }
  return listed;
}

py::tuple node_row(const Outline& outline, std::uint32_t number) {
  const Outline::Node& node = outline.node(number);
  return py::make_tuple(outline.name(number), node.start, node.inner_start, node.inner_end,
                        node.end, node.parent == kNone ? -1 : std::int64_t{node.parent});
}

py::dict attribute_rows(const Outline& outline, std::uint32_t number) {
  py::dict rows;
  for (const Outline::Value& value : outline.attributes(number))
    rows[py::str(value.name)] =
        py::make_tuple(value.text, value.name_start, value.start, value.end);
  return rows;
}

py::list text_rows(const Outline& outline, std::uint32_t number) {
  py::list rows;
  for (const Outline::Text& run : outline.texts(number))
    rows.append(py::make_tuple(run.start, run.end, run.text));
  return rows;
}

void bind_outline(py::module_& module) {
  py::class_<Outline>(module, "XmlOutline")
      .def("__len__", &Outline::size)
      .def("node", node_row)
      .def("attributes", attribute_rows)
      .def("texts", text_rows)
      .def("children", &Outline::children)
      .def("find", &Outline::find)
      .def("at", &Outline::at);
  module.def("outline_xml", [](std::string xml) { return Outline(std::move(xml)); }, WithoutGil());
}

}  // namespace

void fst::bind_dix(py::module_& module) {
  py::class_<Dictionary>(module, "ParsedDix")
      .def_property_readonly("faults",
                             [](const Dictionary& dictionary) { return rows(dictionary.faults); })
      .def_property_readonly(
          "latent_faults",
          [](const Dictionary& dictionary) { return rows(dictionary.latent_faults); })
      .def_property_readonly(
          "tags", [](const Dictionary& dictionary) { return dictionary.alphabet.tags(); })
      .def_property_readonly("pardefs", pardefs)
      .def("compile", compile_with, WithoutGil())
      .def("lemmas", lemma_rows, WithoutGil())
      .def("entries", entries)
      .def("paradigm_entries", paradigm_entries);
  module.def("parse_dix", read_dictionary, WithoutGil());
  bind_outline(module);
}
