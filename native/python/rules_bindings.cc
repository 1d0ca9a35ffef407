// The Python face of selection and transfer rules. Its types are in fst/stubs/rules.pyi.
#include "python/bindings.h"
#include "rules/selection.h"
#include "rules/transfer.h"

namespace fst {

void bind_rules(pybind11::module_& module) {
  module.def("compile_selection", [](std::string_view xml) {
    std::string data;
    {
      pybind11::gil_scoped_release released;
      data = rules::compile_selection(xml);
    }
    return pybind11::bytes(data);
  });
  module.def("compile_transfer", [](std::string_view xml, bool keeps_every_rule) {
    rules::CompiledTransfer compiled;
    {
      pybind11::gil_scoped_release released;
      using rules::Dialect;
      compiled = rules::compile_transfer(
          xml, keeps_every_rule ? Dialect::kEveryRule : Dialect::kFirstRuleOnly);
    }
    return pybind11::make_tuple(pybind11::bytes(compiled.data), compiled.idle_lets);
  });
}

}  // namespace fst
