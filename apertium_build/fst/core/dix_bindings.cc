// The Python face of the dictionary compiler.
#include "bindings.h"

void fst::bind_dix(pybind11::module_&) {}
