// The Python face of two-level rules. Its types are declared in apertium_build/fst/core.pyi.
#include "hfst/file.h"
#include "hfst/intersect.h"
#include "python/bindings.h"
#include "twol/compiler.h"

namespace py = pybind11;

namespace fst::hfst::twol {
namespace {

py::list fault_rows(const std::vector<Fault>& faults) {
  py::list rows;
  for (const Fault& fault : faults)
    rows.append(py::make_tuple(fault.code, fault.place, fault.subject, fault.context));
  return rows;
}

py::tuple term_row(const Term& term) {
  constexpr const char* kKinds[] = {"symbol", "zero", "edge", "hash", "any", "set", "definition"};
  return py::make_tuple(kKinds[static_cast<int>(term.kind)], term.text, term.line);
}

py::list term_rows(const std::vector<Term>& terms) {
  py::list rows;
  for (const Term& term : terms) rows.append(term_row(term));
  return rows;
}

py::dict outline(const Grammar& grammar) {
  constexpr const char* kRoles[] = {"alphabet", "centre", "context"};
  py::list mentions, sets, definitions;
  for (const auto& [role, pair] : grammar.mentions) {
    mentions.append(py::make_tuple(kRoles[static_cast<int>(role)], term_row(pair.input),
                                   term_row(pair.output)));
  }
  for (const Set& set : grammar.syntax.sets)
    sets.append(py::make_tuple(term_row(set.name), term_rows(set.members)));
  for (const Definition& definition : grammar.syntax.definitions)
    definitions.append(term_row(definition.name));
  py::dict parts;
  parts["mentions"] = mentions;
  parts["sets"] = sets;
  parts["definitions"] = definitions;
  parts["diacritics"] = term_rows(grammar.syntax.diacritics);
  parts["errors"] = fault_rows(grammar.errors);
  parts["warnings"] = fault_rows(grammar.warnings);
  return parts;
}

py::tuple pair_row(const Grammar& grammar, PairId pair) {
  const auto side = [&](SymbolId symbol) {
    const auto kind = symbol > kEdge ? Term::Kind::kSymbol : Term::Kind::kAny;
    return term_row({kind, grammar.symbols[symbol], 0});
  };
  return py::make_tuple(side(grammar.pairs[pair].input), side(grammar.pairs[pair].output));
}

py::tuple conflict_row(const Grammar& grammar, const Conflict& conflict) {
  const auto rule_row = [&](const Rule& rule) {
    return py::make_tuple(grammar.groups[rule.group].name, rule.line,
                          pair_row(grammar, rule.centre_pair));
  };
  py::list example;
  for (const PairId pair : conflict.example) example.append(pair_row(grammar, pair));
  return py::make_tuple(rule_row(*conflict.earlier), rule_row(*conflict.later), example);
}

py::tuple compile_to_file(const Grammar& grammar, bool resolves_left, bool resolves_right) {
  std::vector<Fault> faults = grammar.errors;
  std::vector<Conflict> conflicts;
  std::string data;
  try {
    py::gil_scoped_release released;
    const auto write = [&](const Fst& rule) {
      data += write_file(rule, Format::kOpenFst, rule.name);
    };
    if (faults.empty()) conflicts = compile(grammar, {resolves_left, resolves_right}, write);
  } catch (const Fault& fault) {
    faults.push_back(fault);
  }
  py::list conflict_rows;
  for (const Conflict& conflict : conflicts) conflict_rows.append(conflict_row(grammar, conflict));
  return py::make_tuple(py::bytes(data), fault_rows(faults), conflict_rows);
}

Fst apply_rules(const Fst& lexicon, const std::vector<const Fst*>& rules) {
  if (rules.empty() || std::count(rules.begin(), rules.end(), nullptr))
    throw std::invalid_argument("there must be rules");
  return compose_intersect(lexicon, rules);
}

}  // namespace
}  // namespace fst::hfst::twol

namespace fst {

void bind_twol(py::module_& module) {
  namespace twol = hfst::twol;
  py::class_<twol::Grammar>(module, "ParsedTwol")
      .def("outline", twol::outline)
      .def("compile", twol::compile_to_file);
  module.def(
      "parse_twol", [](std::string_view text) { return twol::read_grammar(text); }, WithoutGil());
  module.def("compose_intersect", twol::apply_rules, WithoutGil());
}

}  // namespace fst
