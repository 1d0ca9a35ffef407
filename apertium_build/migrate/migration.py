"""From an Autotools package to the text of its SConstruct."""

from __future__ import annotations

import os
import re
import shlex
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from apertium_build.locate import pkg_config
from apertium_build.migrate import builders, commands, sconstruct, scratch_copy, speller, unbuilt
from apertium_build.migrate.builders import Statement
from apertium_build.migrate.makefile import Makefile, Recipe, ask_make, usual_place
from apertium_build.migrate.own_rules import OwnRules
from apertium_build.migrate.unvalidated import reads_refused_source
from apertium_build.package.configure_ac import Declaration, package_code, read_declaration
from apertium_build.package.declaration import declared_package
from apertium_build.package.model import Dependency, Package
from apertium_build.package.modes import read_modes
from apertium_build.package.variants import language_of
from apertium_build.package.versions import is_version
from apertium_build.plan.missing import plan_and_explain
from apertium_build.release.layout import copied_files
from apertium_build.support import shell
from apertium_build.support.errors import BuildError, Problem, warning
from apertium_build.support.text import read_lines
from apertium_build.support.version_control import is_committed

# Those that SCons derives for itself from the declaration and modes.xml.
_DERIVED = ("share/pkgconfig/", "share/apertium/modes/", "share/apertium/prefs/")


@dataclass
class Migration:
    """An SConstruct, and what is needed to check it against make."""

    folder: Path
    declaration: Declaration
    text: str
    warnings: list[Problem]
    # A configured copy with nothing built.
    copy: Path
    # What make builds, which a fresh checkout does not have; and the trained models that it has.
    built: list[str]
    models: list[str]
    # Each analyser that is now trimmed exactly, with the rule that would trim it as before.
    # None stands for lt-trim, which needs only a setting.
    retrimmed: dict[str, str | None]
    # The modes that make installs though they cannot run.
    broken_modes: list[str]

    @property
    def lines_before(self) -> int:
        paths = filter(Path.is_file, (self.folder / name for name in scratch_copy.BUILD_FILES))
        return sum(len(read_lines(path)) for path in paths)


@contextmanager
def migrating(folder: Path) -> Iterator[Migration]:
    """The migration of the package in `folder`. Its temporary copy lasts as long as the block."""
    if not folder.is_dir():
        raise BuildError("there is no such folder", "name the folder of a language or pair", folder)
    for name in ("configure.ac", "Makefile.am"):
        if not (folder / name).is_file():
            raise BuildError(
                f"there is no {name} here, so this is not an Autotools package",
                "name the folder of a language or pair; to start one, use `apertium-build init`",
                folder.absolute(),
            )
        read_lines(folder / name)  # A fault is shown in the user's file, not in our copy.
    declaration = read_declaration(folder)
    with scratch_copy.temporary_folder("apertium-migrate-") as scratch:
        copy = scratch / "make" / declaration.name
        yield _migrate(folder, declaration, scratch_copy.copy_package(folder, copy))


def _migrate(folder: Path, declaration: Declaration, copy: Path) -> Migration:
    modes_xml = folder / "modes.xml"
    modes = read_modes(modes_xml) if "-" in declaration.code or modes_xml.exists() else []
    named = [os.path.normpath(name) for m in modes for name in (*m.files, *m.preferences)]
    stubs = {
        each.code: scratch_copy.language_folder(copy) / each.name for each in declaration.languages
    }
    for stub in stubs.values():
        stub.mkdir(parents=True, exist_ok=True)
    options = [f"--with-lang{each.option}={stubs[each.code]}" for each in declaration.languages]
    scratch_copy.configure(copy, options)
    makefile = ask_make(copy, stubs, dict.fromkeys(named))
    declaration = declaration._replace(tools=list(filter(_is_installed, declaration.tools)))
    declaration = _as_installed(_with_version(declaration, makefile, folder), makefile)

    package = Package(declaration.code, declaration.version, copy, modes=modes)
    package.dependencies = [
        Dependency(each.name, each.specifier, "autotools", stubs[each.code])
        for each in declaration.languages
    ]
    recipes = {
        name: recipe._replace(is_verbatim=reads_refused_source(recipe, copy))
        for name, recipe in makefile.recipes.items()
    }
    installed, warnings = _installed_data(package, makefile, recipes)
    recipes = commands.completed(recipes, copy, [*installed, *named])
    # A file in .deps that is neither installed nor used is not carried over.
    shown = [name for name in makefile.goals if name in recipes and not name.startswith(".deps/")]
    shown = [name for name in shown if name not in makefile.configured]
    goals = list(dict.fromkeys([*installed, *shown, *named]))
    # A recipe that plain `make` does not run may not have worked for years.
    replaceable = list(makefile.on_request)
    if speller.has_usual_recipe(package.code, recipes, copy):
        replaceable.append(f"{package.code}.zhfst")
    settings, own_rules = _fewest_own_rules(package, recipes, goals, replaceable)

    build = own_rules.build
    broken = unbuilt.broken_modes(own_rules, recipes)
    for problem in plan_and_explain(build.planner):
        if problem.severity == "error":
            hint = "make cannot build it either, so the mode is in broken_modes until you fix it"
            warnings.append(warning(problem.message, hint, modes_xml, problem.line))
    build.package.modes = [m._replace(install=m.install and m.name not in broken) for m in modes]
    provided = {str(path.relative_to(copy)) for path in copied_files(build.package).values()}
    extra = [name for name in installed if name not in provided]
    extra += [
        n for n in shown if n not in (*extra, *provided, *build.declared, *build.below(extra))
    ]
    by_default = [name for name in recipes if name not in makefile.on_request]
    needed = [*extra, *(name for mode in modes if mode.install for name in mode.files)]
    lists = {
        "extra": extra,
        "on_request": unbuilt.on_request(own_rules, {*by_default, *installed}, needed),
        "broken_modes": broken,
    }
    settings |= {name: items for name, items in lists.items() if items}
    statements = own_rules.statements()
    made = [*build.declared, *build.rules]
    if committed := [
        name for name in made if name in recipes and is_committed(folder.resolve() / name)
    ]:
        statements.append(Statement("NoClean", tuple(committed), ()))
    retrimmed = {
        name: sconstruct.one_line(commands.inlined(name, recipes, installed), declaration)
        if tool != "lt-trim"
        else None
        for name, tool in own_rules.retrimmed().items()
    }
    return Migration(
        folder,
        declaration,
        sconstruct.render(declaration, statements, settings),
        warnings + _left_behind(makefile, statements, folder),
        copy,
        list(recipes),
        makefile.models,
        retrimmed,
        broken,
    )


def _is_installed(requirement: str) -> bool:
    """configure has passed, so a tool that pkg-config lacks was only the first of two choices."""
    return pkg_config.version(re.split("[<>=!]", requirement)[0]) is not None


def _as_installed(declaration: Declaration, makefile: Makefile) -> Declaration:
    """The package under the name of its data folder. configure.ac may have an older name."""
    places = (re.match(r"share/apertium/([^/]+)/", usual_place(p)) for p in makefile.installed)
    codes = Counter(code for found in places if found and (code := package_code(found[1])))
    if not codes or declaration.code in codes:
        return declaration
    return declaration._replace(code=codes.most_common(1)[0][0])


def _with_version(declaration: Declaration, makefile: Makefile, folder: Path) -> Declaration:
    for version in (declaration.version, makefile.variables.get("PACKAGE_VERSION", "")):
        if is_version(version):
            return declaration._replace(version=version)
    raise BuildError(
        f"{declaration.version!r} is not a version",
        "give AC_INIT one that starts with a digit, such as 0.1.0",
        folder / "configure.ac",
    )


def _installed_data(
    package: Package, makefile: Makefile, recipes: dict[str, Recipe]
) -> tuple[list[str], list[Problem]]:
    """The files of the package's data folder. Those that come from elsewhere gain a recipe."""
    names, warnings = [], []
    for place in dict.fromkeys(map(usual_place, makefile.installed)):
        name = place.removeprefix(f"share/apertium/{package.name}/")
        if name == place:
            if not place.startswith(_DERIVED):
                hint = "scons installs only below share/apertium; install this file yourself"
                warnings.append(warning(f"make also installs {place}", hint))
            continue
        if name not in recipes and not (package.root / name).is_file():
            known = [*makefile.goals, *recipes, *scratch_copy.files_below(package.root)]
            origins = [each for each in known if Path(each).name == Path(name).name]
            if not origins:
                hint = "write a rule for it in SConstruct, and name it in extra=[...]"
                warnings.append(warning(f"make installs {name}, from an unknown file", hint))
                continue
            recipes[name] = Recipe(name, (origins[0],), (shlex.join(["cp", origins[0], name]),))
        names.append(name)
    return names, warnings


def _fewest_own_rules(
    package: Package, recipes: Mapping[str, Recipe], goals: list[str], replaceable: list[str]
) -> tuple[dict[str, Any], OwnRules]:
    """The settings of the declaration that leave the fewest rules to spell out."""
    trims: list[dict[str, Any]] = [{}, *([{"trim": False}] if package.dependencies else [])]
    variants = _variants(package, recipes, goals)
    candidates = []
    for settings in (*trims, *({**each, "variants": variants} for each in trims if variants)):
        declared = declared_package(
            "Pair" if package.is_pair else "Language",
            package.code,
            package.version,
            package.root,
            settings,
        )
        declared.modes, declared.dependencies = package.modes, package.dependencies
        candidates.append((settings, OwnRules(declared, recipes, goals, replaceable)))
    return min(candidates, key=lambda candidate: len(candidate[1].build.declared))


def _variants(
    package: Package, recipes: Mapping[str, Recipe], goals: list[str]
) -> list[str] | dict[str, str]:
    """The variants that files are named for, each with the mark that their recipes select."""
    marks: dict[str, str] = {}
    for name in (each for each in goals if each in recipes):
        forms = [f for f in name.partition(".")[0].split("-") if language_of(f, package.languages)]
        for form in forms:
            marks.setdefault(form, form)
        given = _marks_selected(recipes[name], recipes)
        if forms and given and not set(given) & {*forms, *package.languages}:
            # It is the target's, unless only the source is a variant.
            variants = [form for form in forms if form not in package.languages]
            marks[(variants or forms)[-1]] = given[0]
    marks = {form: mark for form, mark in marks.items() if mark not in package.languages}
    return list(marks) if all(form == mark for form, mark in marks.items()) else marks


def _marks_selected(recipe: Recipe, recipes: Mapping[str, Recipe]) -> list[str]:
    call = builders.builder_call(recipe)
    options = call.options if call and call.builder == "LtComp" else {}
    given = [value for name, value in options.items() if name != "direction"]
    makers = [recipes[name] for name in recipe.sources if name in recipes]
    text = "\n".join(line for each in (recipe, *makers) for line in each.lines)
    given += re.findall(r"(?:apertium-filter-rules|--stringparam alt) +(\S+)", text)
    return [mark for mark in given if re.fullmatch(r"\w[\w@.-]*", mark)]


def _left_behind(makefile: Makefile, statements: list[Statement], folder: Path) -> list[Problem]:
    warnings = [
        warning(
            f"{model} is kept as a source, so scons does not train it again as make does",
            f"to go on training it, run: make {model}",
        )
        for model in makefile.models
    ]
    for fault in makefile.install_faults:
        hint = f"| {fault}\nscons installs the rest"
        warnings.append(warning("a step of make install fails", hint, folder / "Makefile.am"))
    if makefile.chores:
        chores = ", ".join(f"`make {name}`" for name in makefile.chores)
        hint = "keep Makefile.am for as long as you use them"
        warnings.append(warning(f"not carried over: {chores}", hint, folder / "Makefile.am"))
    for name in makefile.variables.get("SUBDIRS", "").split():
        if name != "." and (folder / name / "Makefile.am").is_file():
            hint = "write its rules in SConstruct; --verify shows which files are missing"
            warnings.append(warning("not carried over", hint, folder / name / "Makefile.am"))
    for statement in statements:
        words = [*statement.sources, *(w for line in statement.lines for w in shell.words(line))]
        for place in dict.fromkeys(w for w in words if re.match(r"/(?!dev/)\w", w)):
            if os.path.exists(place):
                message = f"the rule for {statement.targets[0]} names {place}, on this machine"
                warnings.append(warning(message, "copy the file into the package, and name that"))
    return warnings
