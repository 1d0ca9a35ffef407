// The parts of the Python module. Only files named *bindings.cc know of Python.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

// A digest of all the C++ that the module was compiled from. setup.py writes its definition.
const char* source_digest();

namespace fst {

// Lets other threads, such as SCons's other jobs, run during a call.
using WithoutGil = pybind11::call_guard<pybind11::gil_scoped_release>;

void bind_dix(pybind11::module_& module);
void bind_lint(pybind11::module_& module);
void bind_hfst(pybind11::module_& module);
void bind_twol(pybind11::module_& module);
void bind_rules(pybind11::module_& module);

}  // namespace fst
