"""The old name of the checks of modes.xml, until scons/start.py has moved to the new one."""

from apertium_build.lint.rules.modes import of_package as faulty_stages

__all__ = ["faulty_stages"]
