# The compiled module has a stub for each file of native/python/.
# ruff: noqa: F403
from apertium_build.fst.stubs.automata import *
from apertium_build.fst.stubs.dix import *
from apertium_build.fst.stubs.hfst import *
from apertium_build.fst.stubs.lint import *
from apertium_build.fst.stubs.rules import *
from apertium_build.fst.stubs.twol import *
