"""Replays a language's history, and holds `impact` to the pair's full tests and a full testvoc.

    python benchmarks/impact_replay.py LANGUAGE PAIR OTHER_LANGUAGE [--commits N] [--reverts]

The three are checkouts that scons builds, and LANGUAGE is a git clone with its history. They are
copied, and the pair stays as it is while the language moves through its last commits that touch a
source. With --reverts each commit is also undone, since real commits seldom break anything.

The judge shares no comparing code with `impact`. It builds the pair for every commit, and runs all
its tests and all the analyses that testvoc lists. Of an analyser that is too large to list, it
takes a seeded sample of 50,000. A step breaks the pair if
  build    it built, and does not now;
  tests    a test passed, and fails now;
  testvoc  an analysis fails, and did not before, either because it passed or because it was absent;
  trimmed  an analysis passed and is gone, and its form is unknown now.
"""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from apertium_build import fst
from apertium_build.engine.digests import content_digest
from apertium_build.pipeline.direction import directions
from apertium_build.plan.building import BuildFailed, bring_up_to_date
from apertium_build.testing.suite import run_tests

SOURCES = ["*.dix", "*.lexc", "*.lexd", "*.twol", "*.rlx", "*.acx", "*.prob"]
MOST_LISTED, SAMPLE, SAMPLE_OF_ENDLESS, TIME_LIMIT = 1_000_000, 50_000, 1_000, 600
# By mode, what each analysis becomes; and by generator too, whether that fails.
TRANSFERRED, GENERATED = {}, {}


class Voc(NamedTuple):
    direction: object
    digests: list
    analyser: fst.Transducer
    paths: list
    failing: set


class State(NamedTuple):
    passing: set
    failing: set
    vocs: dict


def git(folder, *arguments):
    done = subprocess.run(["git", *arguments], cwd=folder, capture_output=True, check=True)
    return done.stdout.decode().strip()


def copy(checkouts, folder, without_history=()):
    for each in checkouts:
        left_out = shutil.ignore_patterns(".git") if each in without_history else None
        shutil.copytree(each, folder / each.name, symlinks=True, ignore=left_out)
    return [folder / each.name for each in checkouts]


def move_to(language, commit):
    """The SConstruct stays, though older commits have none."""
    sconstruct = (language / "SConstruct").read_bytes()
    git(language, "checkout", "--quiet", "--force", "--detach", commit)
    (language / "SConstruct").write_bytes(sconstruct)


def listed(analyser):
    """As testvoc chooses them. The first part of a compound is no word by itself."""
    paths, thin = [], fst.count_paths(analyser, thin=True)
    for name, count in fst.count_paths(analyser).items():
        is_whole = count is not None and count <= MOST_LISTED
        if is_whole or thin[name] <= MOST_LISTED:
            paths += fst.paths(analyser, name, hidden=True, thin=not is_whole)
        if not is_whole:
            size = SAMPLE_OF_ENDLESS if thin[name] <= MOST_LISTED else SAMPLE
            drawn = fst.sample(analyser, size, 0, name, hidden=True)
            paths += [(s, a) for s, a in drawn if len(s) <= 40 and sum(map(str.isupper, s)) <= 8]
    return [(s, a.replace("<compound-R>", "")) for s, a in paths if "<compound-only-L>" not in a]


def failing(direction, analyses):
    """No stage between tagging and generation is the language's, so none sees a word twice."""
    mode, analyses = direction.pipeline.mode, list(analyses)
    transferred = TRANSFERRED.setdefault(mode, {})
    fresh = [each for each in analyses if each not in transferred]
    texts = [f"^{each}$" for each in fresh]
    for stage in direction.after_tagging if fresh else ():
        texts = direction.pipeline.run_batch(stage, texts)
    transferred.update(zip(fresh, texts, strict=True))
    fails = GENERATED.setdefault((mode, content_digest(direction.path(direction.generator))), {})
    texts = list({transferred[each] for each in analyses} - fails.keys())
    faults = direction.generate(texts).faults if texts else {}
    fails.update((text, at in faults or "<" not in text) for at, text in enumerate(texts))
    return {each for each in analyses if fails[transferred[each]]}


def state_of(checkouts, commit, folder, earlier=None):
    """None if the pair does not build."""
    language, pair, _ = copy(checkouts, folder, without_history=checkouts[1:])
    move_to(language, commit)
    try:
        package = bring_up_to_date(pair).packages[0]
    except BuildFailed:
        return None
    results = run_tests(pair, TIME_LIMIT)
    vocs = {}
    for direction in directions(package, TIME_LIMIT):
        files = [direction.path(each) for each in (direction.analyser, direction.generator)]
        digests = list(map(content_digest, files))
        known = earlier and earlier.vocs[direction.pipeline.mode]
        if known and known.digests == digests:  # Testvoc reads nothing else of the language.
            vocs[direction.pipeline.mode] = known._replace(direction=direction)
            continue
        analyser = fst.load(files[0])
        paths = known.paths if known and known.digests[0] == digests[0] else listed(analyser)
        fails = failing(direction, dict.fromkeys(analysis for _, analysis in paths))
        vocs[direction.pipeline.mode] = Voc(direction, digests, analyser, paths, fails)
    tests = [{(r.suite, r.line) for r in results if r.is_failure == f} for f in (False, True)]
    return State(*tests, vocs)


def judged(before, after):
    """What broke, each kind with an example."""
    if not before or not after:
        return {"build": ""} if before else {}
    found = {}
    if tests := before.passing & after.failing:
        found["tests"] = min(tests)
    for mode, old in before.vocs.items():
        new = after.vocs[mode]
        suspects = {a: s for s, a in new.paths if a in new.failing and a not in old.failing}
        # A sample may have missed what failed before too.
        had = [a for a, s in suspects.items() if a in fst.lookup(old.analyser, s)]
        if fresh := suspects.keys() - failing(old.direction, had):
            found["testvoc"] = min(fresh)
        if new.paths is not old.paths:
            passed = (
                (s, a) for s, a in sorted(set(old.paths) - set(new.paths)) if a not in old.failing
            )
            unknown = {a: s for s, a in passed if not fst.lookup(new.analyser, s)}
            for analysis in unknown.keys() - fst.known_prefixes(new.analyser, unknown):
                found["trimmed"] = unknown[analysis]
    return found


def impact(language, commit, against):
    move_to(language, commit)
    command = [sys.executable, "-m", "apertium_build", "impact", "--json", "--against", against]
    verdict = json.loads(subprocess.run(command, cwd=language, capture_output=True).stdout)
    kinds = {each["kind"]: each["detail"] for c in verdict["causes"] for each in c["breaks"]}
    return verdict["pairs"][0]["status"], kinds


def judge_all(checkouts, commits, known, save):
    """Fill in `known`: for "OLD NEW", what that step breaks, or None if neither side builds."""
    with tempfile.TemporaryDirectory() as scratch:
        states = {}
        for parent, commit in pairwise(commits):
            if f"{parent} {commit}" in known:
                continue
            before = (
                states[parent]
                if parent in states
                else state_of(checkouts, parent, Path(scratch, parent))
            )
            after = state_of(checkouts, commit, Path(scratch, commit), before)
            known[f"{parent} {commit}"] = judged(before, after) if before or after else None
            known[f"{commit} {parent}"] = judged(after, before) if before or after else None
            save(json.dumps(known))
            states = {commit: after}
            shutil.rmtree(Path(scratch, parent))


def outcome_of(status, broke):
    if broke is None or status == "unchecked":
        return "neither side builds" if broke is None else "not checked"
    if (status == "broken") == bool(broke):
        return f"agrees: {status}"
    return "MISS" if broke else "FALSE ALARM"


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("checkouts", nargs=3, type=lambda text: Path(text).resolve())
    parser.add_argument("--commits", type=int, default=15)
    parser.add_argument("--reverts", action="store_true")
    parser.add_argument("--keep", type=Path, metavar="FILE", help="keeps the judge's verdicts")
    args = parser.parse_args()
    history = git(args.checkouts[0], "rev-list", "--first-parent", "HEAD", "--", *SOURCES).split()
    commits, outcomes = history[: args.commits + 1][::-1], Counter()
    known = json.loads(args.keep.read_text()) if args.keep and args.keep.exists() else {}
    judge_all(args.checkouts, commits, known, args.keep.write_text if args.keep else str)
    steps = [("commit", *each) for each in pairwise(commits)]
    steps += [("revert", *each) for each in pairwise(commits[::-1]) if args.reverts]
    with tempfile.TemporaryDirectory() as scratch:
        language, *_ = copy(args.checkouts, Path(scratch))
        for way, then, now in steps:
            broke, (status, kinds) = known[f"{then} {now}"], impact(language, now, then)
            outcomes[way, outcome := outcome_of(status, broke)] += 1
            said = (broke, kinds) if outcome.isupper() else (list(broke or ()), list(kinds))
            step = f"{way} {then[:7]} to {now[:7]}"
            print(f"{step}: {outcome}; judge {said[0]}, impact {said[1]}", flush=True)
    for (way, outcome), count in sorted(outcomes.items()):
        print(f"{count:3} {way}s: {outcome}")


if __name__ == "__main__":
    main()
