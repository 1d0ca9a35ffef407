#include "python/bindings.h"

namespace fst {

void bind_rules(pybind11::module_&) {}

}  // namespace fst
