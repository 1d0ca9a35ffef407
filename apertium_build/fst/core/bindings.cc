// The Python face of the C++ core. Its types are declared in ../_core.pyi.
#include "bindings.h"

#include "binary.h"

namespace py = pybind11;
using namespace fst;

namespace {

void raise_build_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const py::object type = py::module_::import("apertium_build._errors").attr("BuildError");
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

std::map<std::string, std::pair<std::size_t, std::size_t>> section_sizes(const Transducer& transducer) {
  std::map<std::string, std::pair<std::size_t, std::size_t>> sizes;
  for (const auto& [name, section] : transducer.sections) sizes[name] = {section.size(), section.arcs.size()};
  return sizes;
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.doc() = "The loops over states and arcs.";
  py::register_local_exception_translator(raise_build_error);

  py::class_<Transducer>(module, "Transducer").def_property_readonly("sections", section_sizes);
  module.def("read_binary", read_binary, WithoutGil());
  module.def("write_binary", returning_bytes(write_binary));

  bind_dix(module);
}
