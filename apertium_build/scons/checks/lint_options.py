"""What `scons lint` does for --fix, --against and --update-baseline."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Sequence

from apertium_build.lint import baseline
from apertium_build.lint.identity import Identifier, Known, Sighting
from apertium_build.lint.last_build import LastBuild
from apertium_build.lint.listing import Standing
from apertium_build.scons import console, options
from apertium_build.scons.failures import stop
from apertium_build.scons.package_build import PackageBuild, Session
from apertium_build.support.errors import BuildError, Problem, counted, shown

_then: dict[PackageBuild, list[Sighting]] = {}
_comparing = threading.Lock()


def fix(builds: Sequence[PackageBuild]) -> None:
    """Before the build, which then lists what is left. A pair leaves its languages' files alone."""
    from apertium_build.lint import fixing
    from apertium_build.project import Project

    fixed, is_real = [], not options.is_dry_run()
    try:
        for build in builds:
            project = Project.of(build.session.packages, build.root)
            own = [f.path for f in project.files if f.is_editable and f.package.root == build.root]
            for changes, problems in list(fixing.rounds(project, own)):
                console.show(changes.diff().rstrip("\n"))
                if is_real:
                    changes.apply()
                fixed += problems
    except BuildError as error:
        stop(error.problems)
    console.show("\n".join(fixing.described(fixed, is_done=is_real)))


def write_baseline(build: PackageBuild, warnings: list[Problem]) -> None:
    """What a language's own baseline accepts is left to that one."""
    packages = build.session.packages
    roots = {each.root for each in build.dependencies}
    theirs = baseline.Baseline(each for each in packages if each.root in roots).known()
    identities = list(map(Identifier(packages), warnings))
    taken = theirs.take([(each, 0) for each in identities])
    own = [each for each, is_taken in zip(identities, taken, strict=True) if not is_taken]
    path = build.root / baseline.FILE_NAME
    if own or path.exists():
        baseline.update(build.package, own)
        console.show(
            f"Wrote {shown(path)}, which accepts {counted(len(own), 'warning')}. Commit it."
        )


def findings_then(build: PackageBuild) -> None:
    """Check the package as it was, in a copy that is kept for the next time."""
    from apertium_build.measure.diff import revisions, store
    from apertium_build.measure.diff.old_side import OldSide
    from apertium_build.plan.building import run_scons

    name = options.value("--against") or "HEAD"
    with _comparing:
        if build in _then:
            return
        others = [each for each in build.session.packages if each.root != build.root]
        side = OldSide([build.package, *others], name, revisions.named(build.root, name))
        with store.opened(build.root) as folder:
            root = side.copy(folder)
            console.say(f"Checking {build.name} as it was in {side.parts[0].label}", counts=False)
            status = run_scons(root, ["-s", "-k", "lint"], root.parent / "lint.log")
            known = LastBuild(root).known()
        if status:
            message = f"{name} does not build whole, so some of what is listed may be older"
            console.report(
                [Problem(message, f"see {shown(root.parent / 'lint.log')}", severity="note")]
            )
        _then[build] = known.left() if known else []


def were_there(session: Session, problems: Sequence[Problem]) -> list[bool]:
    """Whether each was there in the revision."""
    for build in session.wanted_builds:
        if build.is_declared and not build.has_errors:
            findings_then(build)
    return _among_then(session, problems)


def new_since(session: Session, standings: Sequence[Standing]) -> list[Standing]:
    """Every error is listed, and nothing else if the build stopped before it could compare."""
    old = _among_then(session, [each.problem for each in standings])
    return [
        each._replace(is_new=not was_there)
        for each, was_there in zip(standings, old, strict=True)
        if each.group == "error" or (_then and not was_there and not each.is_accepted)
    ]


def _among_then(session: Session, problems: Sequence[Problem]) -> list[bool]:
    """Two pairs of a workspace may each have checked one language."""
    merged = Counter[Sighting]()
    for sightings in _then.values():
        merged |= Counter(sightings)
    identify = Identifier(session.packages)
    return Known(merged.elements()).take([(identify(each), each.line or 0) for each in problems])
