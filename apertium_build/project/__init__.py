"""A package with its languages and dependants: each file's role and origin, and its names."""

from apertium_build.project.project import Compilation, Project, package_root
from apertium_build.project.readings import Reading
from apertium_build.project.source_files import SourceFile, Use

__all__ = ["Compilation", "Project", "Reading", "SourceFile", "Use", "package_root"]
