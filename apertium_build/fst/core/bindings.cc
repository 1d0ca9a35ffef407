// The Python face of the C++ core.
#include <pybind11/pybind11.h>

PYBIND11_MODULE(_core, module) { module.doc() = "The loops over states and arcs."; }
