// The Python face of HFST's transducers and of the lexc compiler. Its types are declared in
// apertium_build/fst/core.pyi.
#include "hfst/file.h"
#include "hfst/minimal.h"
#include "hfst/operations.h"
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
      .def(
          "inverted", [](const Fst& fst) { return invert(fst); }, WithoutGil())
      .def("minimised", [](const Fst& fst) { return minimise(fst); }, WithoutGil());
  module.def("read_hfst", read_file, WithoutGil());
  module.def("write_hfst", write_hfst, py::arg("transducer"), py::arg("format") = Format::kOpenFst,
             py::arg("name") = py::none());
}

}  // namespace
}  // namespace fst::hfst

namespace fst {

void bind_hfst(py::module_& module) { hfst::bind_transducer(module); }

}  // namespace fst
