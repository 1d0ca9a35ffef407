"""Renaming in tests and tagged texts, where they hold analyses."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from apertium_build.package.model import Package
from apertium_build.package.roles import role_of
from apertium_build.sources.kinds import Role
from apertium_build.sources.stream import Form, escape
from apertium_build.support.document import Document
from apertium_build.support.errors import BuildError
from apertium_build.testing import regtest_files, tsv_files
from apertium_build.testing.testvoc import baseline
from apertium_build.words.rename.renaming import Renaming, capitalised

Rewriter = Callable[[str], str]

_WITH_BOTH = (Role.BIDIX, Role.SELECTION, Role.ANAPHORA)
_WITH_TARGET = (Role.TRANSFER, Role.INTERCHUNK, Role.POSTCHUNK, Role.GENERATOR)
_UNIT = r"\^((?:\\.|[^\\$^])*)\$"
_KEY = r"(?<=[\[/])[\w-]{12}(?=[#\]])"


def rewrite_lines(plan: Renaming, path: Path, rewrite: Rewriter) -> None:
    try:
        document = Document.open(path)
    except BuildError as error:
        if plan.old.encode() in path.read_bytes():
            reason = error.problems[0]
            plan.leave_file(path, f"not edited: {reason.message}", reason.hint, reason.line)
        return
    for number, line in enumerate(document.text().split("\n"), 1):
        if (rewritten := rewrite(line)) != line:
            plan.add(document, document.edit(document.line_span(number), rewritten))


class TestRenaming:
    """The tests of one package. Of a pair, say whether `is_shared`, and what is `converted`."""

    __test__ = False

    def __init__(
        self,
        plan: Renaming,
        package: Package,
        is_shared: bool = False,
        converted: Sequence[tuple[str, str]] = (),
    ) -> None:
        self._plan, self._package = plan, package
        self._is_shared, self._converted = is_shared, converted
        old, new = escape(plan.old), escape(plan.new)
        # The analyser gives a lemma the capitals of its word.
        capitals = {old.upper(): new.upper(), capitalised(old): capitalised(new)}
        self._lemmas = {**(capitals if plan.covers_capital else {}), old: new}

    def rename(self) -> None:
        rewriters = dict(self._by_mode())
        root = self._package.root
        # Elsewhere in a pair, only a file's name tells which language its analyses are in.
        start = f"{self._plan.language}." if self._is_shared else ""
        for pattern in (f"test/**/{start}*.txt", f"*/{start}*tagged", f"*/{start}*tagged.txt"):
            for path in root.glob(pattern):
                is_made = path.name.endswith("-output.txt") or path.parent.name == "output"
                if not is_made and not path.parent.name.startswith("."):
                    rewriters.setdefault(path, self._everywhere)
        for path, rewrite in sorted(rewriters.items()):
            if path.is_file():
                rewrite_lines(self._plan, path, rewrite)

    def _by_mode(self) -> Iterator[tuple[Path, Rewriter]]:
        root = self._package.root
        roles = {
            mode.name: [role_of(stage, *stage.files[-1:]) for stage in mode.stages]
            for mode in self._package.modes
        }
        for path in tsv_files.files_of(root):
            ends = roles.get(path.stem, [])
            yield path, _by_column(self._before(path.stem, ends, 0), self._after(path.stem, ends))
        yield root / baseline.FILE_NAME, self._known_failure
        for corpus in self._corpora():
            mode = str(corpus.settings.get("mode", ""))
            all_roles = roles.get(mode, [])
            skipped = max(len(all_roles) - len(corpus.stages), 0)
            given = self._before(mode, all_roles, skipped)
            keys = {}
            if corpus.input_file and corpus.input_file.exists():
                yield corpus.input_file, given
                texts = {key: text for key, (_, text) in corpus.inputs().items()}
                keys = {key: regtest_files.key_of(given(text)) for key, text in texts.items()}
            for count, stage in enumerate(corpus.stages, skipped + 1):
                rewrite = _with_keys(self._after(mode, all_roles[:count]), keys)
                yield from ((corpus.file(stage, kind), rewrite) for kind in ("expected", "gold"))

    def _known_failure(self, line: str) -> str:
        """A row of testvoc's baseline: a mode, a mark, and a word of its source language."""
        cells = line.split("\t")
        cells[2:3] = map(self._after(cells[0], []), cells[2:3])
        return "\t".join(cells)

    def _corpora(self) -> list[regtest_files.Corpus]:
        try:
            return regtest_files.read_corpora(self._package.root)
        except BuildError as error:
            message = f"some tests may not be edited: {error.problems[0].message}"
            path = self._package.root / regtest_files.LIST
            self._plan.leave_file(path, message, "fix that, then run: scons test --accept")
            return []

    def _before(self, mode: str, roles: list[Role], at: int) -> Rewriter:
        is_for_generator = roles[at : at + 1] == [Role.GENERATOR]
        return self._after(mode, roles[: at + is_for_generator])

    def _after(self, mode: str, roles: list[Role]) -> Rewriter:
        """For the text that comes out of these stages."""
        codes = [part.partition("_")[0] for part in mode.split("-")]
        codes = [code for code in codes if code in self._package.languages]
        if not self._is_shared:
            return self._everywhere
        if not codes:
            return str
        is_source, is_target = codes[0] == self._plan.language, codes[-1] == self._plan.language
        if set(roles) & set(_WITH_TARGET):
            return self._everywhere if is_target else str
        if set(roles) & set(_WITH_BOTH):
            passes = (codes[0], codes[-1]) in self._converted
            return lambda line: re.sub(
                _UNIT, lambda unit: self._looked_up(unit[1], is_source, passes), line
            )
        return self._everywhere if is_source else str

    def _looked_up(self, unit: str, is_source: bool, passes: bool) -> str:
        """A word with its translations. Where the tag `passes`, it keeps the source's name."""
        source, *targets = re.split(r"(?<!\\)/", unit)
        tags = Form.parse(source).tags
        for at, target in enumerate(targets):
            endings = ("".join(f"<{tag}>" for tag in tags[start:]) for start in range(1, len(tags)))
            passed = next(filter(target.endswith, endings), "") if passes else ""
            own = target.removesuffix(passed)
            if target.startswith("@"):
                own, passed = "", target
            targets[at] = own + self._reading(passed) if is_source else self._reading(own) + passed
        return f"^{'/'.join([self._reading(source) if is_source else source, *targets])}$"

    def _reading(self, reading: str) -> str:
        return self._everywhere(f"^{reading}")[1:]

    def _everywhere(self, line: str) -> str:
        plan = self._plan
        if plan.old.lower() not in line.lower():
            return line
        # Constraint Grammar's own format has a reading on each line.
        if found := re.fullmatch(r'([;\s]+")(.*?)("\s.*)', line):
            if plan.subject == "lemma":
                return found[1] + self._lemmas.get(found[2], found[2]) + found[3]
            tags = re.sub(rf"(?<=\s){re.escape(plan.old)}(?!\S)", plan.new, found[3])
            return found[1] + found[2] + tags
        if plan.subject == "tag":
            return line.replace(f"<{plan.old}>", f"<{plan.new}>")
        # A name before tags and a { is a chunk's.
        lemmas = "|".join(map(re.escape, self._lemmas))
        pattern = rf"(?<![^\^/+@#])(?:{lemmas})(?=<|# )(?!(?:<[^<>]*>)*\{{)"
        return re.sub(pattern, lambda lemma: self._lemmas[lemma[0]], line)


def _by_column(given: Rewriter, made: Rewriter) -> Rewriter:
    def rewrite(line: str) -> str:
        first, tab, rest = line.partition("\t")
        return line if line.startswith("#") else given(first) + tab + made(rest)

    return rewrite


def _with_keys(rewrite: Rewriter, keys: dict[str, str]) -> Rewriter:
    """An output is filed under a digest of its input, which may have changed."""
    return lambda line: re.sub(_KEY, lambda key: keys.get(key[0], key[0]), rewrite(line))
