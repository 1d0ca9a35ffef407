"""Apertium's naming conventions: how each file is made. The first entry that applies wins.

P is the package's name, X one of its languages, and S-T a direction of the pair A-B. X, S and T
may be variants, such as pt_BR; x, s and t are the plain codes. `fields.py` has the other fields.
"""

from __future__ import annotations

from typing import Any

from apertium_build.package.model import USUAL_FOR_LANGUAGE, Package
from apertium_build.plan import marks, trimming
from apertium_build.plan.conditions import (
    AFTER_GENERATOR,
    FOR_SOURCE,
    FOR_TARGET,
    HAS_VARIANTS,
    IS_VARIANT,
    LEFT_OUT,
    SAME_BOTH_WAYS,
    TRIMS,
    a_mode_names,
    holds,
    requires,
    tagger_may_be,
)
from apertium_build.plan.convention import Convention
from apertium_build.steps import step_named


def _make(target: str, builder: str, sources: str, *options: Any, **more: Any) -> Convention:
    return Convention(target, builder, tuple(sources.split()), *options, **more)


def _dix(stem: str) -> str:
    """A dictionary: the result of preprocessing it, if there is any, or else the file itself."""
    return f".deps/{stem}.dix|{{P}}.{stem}.dix"


def _lexicon(way: str) -> tuple[Convention, ...]:
    """A lexicon with its rules applied, for analysis (LR) or for generation (RL)."""
    stem, omit = f".deps/{{x}}.{way}", {"omit": LEFT_OUT[way]}
    return (
        _make(f"{stem}.lexc.hfst", "HfstLexc", "{P}.{x}.lexc", omit),
        _make(f"{stem}.lexc.hfst", "Lexd", "{P}.{x}.lexd", omit),
        _make(f"{stem}.lexd.hfst", "CopyFile", f"{stem}.lexc.hfst"),
        _make(f"{stem}.lexc-twoc.hfst", "HfstIntersect", f"{stem}.lexc.hfst {_TWOC}", _UPPER),
        _make(f"{stem}.hfst", "HfstIntersect", f"{stem}.lexc-twoc.hfst|{stem}.lexc.hfst {_TWOL}"),
        _make(f"{stem}.hfst", "CopyFile", f"{stem}.lexc-twoc.hfst|{stem}.lexc.hfst"),
    )


def _trim(suffix: str, analyser: str) -> Convention:
    target, sources = f"{{S}}-{{T}}.automorf.{suffix}", f"{analyser} {{S}}-{{T}}.autobil.bin"
    return _make(target, "Trim", sources, when=TRIMS, refine=trimming.refine)


def _tagger(model: str, sources: str) -> Convention:
    options = {"model": model}
    return _make(".deps/{x}.prob", "TrainTagger", sources, options, when=tagger_may_be(model))


# fmt: off
_LR = {"direction": "lr"}
# An analyser reads every variant; whatever leads to output has one alone.
_READS = {"direction": "lr", "alt": "{source_mark}"}
_WRITES = {"direction": "rl", "var": "{mark}", "alt": "{mark}"}
_REWRITES = {**_WRITES, "direction": "lr"}
_BIDIX = {"direction": "{D}", "var": "{mark}", "alt": "{either_mark}",
          "var_left": "{left_mark}", "var_right": "{right_mark}"}
_MARKS = {"marks": "{marks}"}
_READ_MARKS, _OWN_MARKS = {"marks": "{read_marks}"}, {"marks": "{own_marks}"}
_RL = {"direction": "rl"}
_TWOL, _TWOC, _UPPER = ".deps/{x}.twol.hfst", ".deps/{x}.twoc.hfst", {"side": "analysis"}
_TAGGED = "corpus/{x}.tagged|{x}-tagger-data/{x}.tagged"
_UNTAGGED = "corpus/{x}.txt|{x}-tagger-data/{x}.crp.txt"
_ANALYSER = "{s}:{S}.automorf.bin|{s}:{s}.automorf.bin"
_GIELLA_ANALYSER = ("{s}:{P}.{s}-{t}.LR.att.gz|{s}:analyser-mt-apertium-desc.{t}.att.gz|"
                    "{s}:apertium-und.{s}-und.LR.att.gz|{s}:analyser-mt-apertium-desc.und.att.gz")
_GIELLA_GENERATOR = "{t}:apertium-{t}.{T}.RL.att.gz|{t}:generator-mt-apertium-norm.att.gz"
_LEARNED = "{P}.{S}-{T}.learned.lrx|{P}.{s}-{t}.learned.lrx"
_WEIGHTS = "{P}.{S}-{T}.rtx.weights|{P}.{s}-{t}.rtx.weights"
_ACCEPTOR, _ERRORS = ".deps/acceptor.default.hfst", ".deps/errmodel.default.hfst"

CONVENTIONS = (
    # A pair's mode may name a file of a language that it requires.
    _make("{X}.{NAME}", "CopyFile", "{x}:{X}.{NAME}", when=requires("x"), unless_present=True),

    # Dictionaries
    _make(".deps/{NAME}.dix", "Metadix", "{P}.{NAME}.metadix"),
    _make(".deps/{NAME}.dix", "JoinDix", "{P}.{NAME}.*.dix", unless="{P}.{NAME}.dix"),
    _make("{X}.automorf.bin", "LtComp", "{P}.{X}.dix ?{P}.{X}.acx", _READS, when=IS_VARIANT),
    _make("{X}.autogen.bin", "LtComp", "{P}.{X}.dix", _WRITES, when=IS_VARIANT),
    _make("{X}.automorf.bin", "LtComp", _dix("{x}") + " ?{P}.{x}.acx", _READS),
    _make("{X}.autogen.bin", "LtComp", _dix("{x}"), _WRITES),
    _make("{X}.autopgen.bin", "LtComp", _dix("post-{x}"), _REWRITES),
    _make("{x}.autopgen-{NAME}.bin", "LtComp", "{P}.post-{NAME}.dix", _LR),
    _make("{x}.pgen-{NAME}.bin", "LtComp", "{P}.post-{NAME}.dix", _LR),

    # HFST
    _make(_TWOL, "HfstTwolc", "{P}.{x}.twol"),
    _make(_TWOC, "HfstTwolc", "{P}.{x}.twoc"),
    _make(".deps/{x}.spellrelax.hfst", "HfstRegexp", "{P}.{x}.spellrelax"),
    _make(".deps/spellrelax.hfst", "HfstTwolc", "dev/spellrelax.twol"),
    _make(".deps/{x}.err.hfst", "HfstTwolc", "{P}.err.twol"),
    _make(".deps/{NAME}.twol.hfst", "HfstTwolc", "{P}.{NAME}.twol"),
    _make(".deps/{x}.EL.lexc.hfst", "HfstLexc", "{P}.{x}.lexc", {"omit": ("Err/Orth",)}),
    *_lexicon("LR"),
    _make(".deps/{x}.RL.lexc.hfst", "CopyFile", ".deps/{x}.LR.lexc.hfst", when=SAME_BOTH_WAYS),
    _make(".deps/{x}.RL.hfst", "CopyFile", ".deps/{x}.LR.hfst", when=SAME_BOTH_WAYS),
    *_lexicon("RL"),
    _make(".deps/{x}.lexc.hfst", "HfstOptimise", ".deps/{x}.RL.lexc.hfst"),
    _make("{x}.lexc.hfst", "CopyFile", ".deps/{x}.lexc.hfst"),
    _make(".deps/{x}.relaxed.hfst", "HfstCompose", ".deps/{x}.LR.hfst .deps/{x}.spellrelax.hfst"),
    _make(".deps/{x}.relaxed.hfst", "HfstIntersect", ".deps/{x}.LR.hfst .deps/spellrelax.hfst"),
    _make("{x}.automorf.hfst", "HfstOptimise", ".deps/{x}.relaxed.hfst|.deps/{x}.LR.hfst",
          {"invert": True}),
    _make("{x}.autogen.hfst", "HfstOptimise", ".deps/{x}.RL.hfst"),
    _make("{X}.automorf.att.gz", "HfstPrint", "{X}.automorf.hfst"),
    _make("{X}.automorf.att.gz", "LtPrint", "{X}.automorf.bin"),
    _make("{X}.autogen.att.gz", "HfstPrint", "{X}.autogen.hfst"),
    _make("{X}.autogen.att.gz", "LtPrint", "{X}.autogen.bin"),
    _make("{X}.automorf.bin", "LtComp", "{X}.automorf.att.gz", _LR,
          given="{X}.automorf.hfst"),
    _make("{X}.autogen.bin", "LtComp", "{X}.autogen.att.gz", _LR,
          given="{X}.autogen.hfst"),
    _make("{x}.autoseg.hfst", "HfstOptimise", ".deps/{x}.seg.hfst"),
    _make("{x}.autoseg.att.gz", "HfstPrint", "{x}.autoseg.hfst"),
    _make("{x}.autoseg.bin", "LtComp", "{x}.autoseg.att.gz", _LR),

    # A language's multiwords, tagger and spell checker
    _make(".deps/{X}.lsx", "SelectVariant", "{P}.{X}.lsx|{P}.{x}.lsx", _READ_MARKS,
          when=HAS_VARIANTS),
    _make(".deps/{X}.rev.lsx", "SelectVariant", "{P}.{X}.lsx|{P}.{x}.lsx", _OWN_MARKS,
          when=HAS_VARIANTS),
    _make("{X}.autoseq.bin", "LsxComp", ".deps/{X}.lsx|{P}.{X}.lsx", _LR),
    _make("{X}.revautoseq.bin", "LsxComp", ".deps/{X}.rev.lsx|{P}.{X}.lsx", _RL),
    _tagger("perceptron", "{P}.{x}.mtx {x}.automorf.bin " + _TAGGED),
    _tagger("hmm", "{P}.{x}.tsx {x}.automorf.bin " + f"{_TAGGED}|{_UNTAGGED}"),
    *(_tagger(f"unigram{number}", _TAGGED) for number in (2, 1, 3)),
    _make("{x}.prob", "CopyFile", ".deps/{x}.prob", unless_present=True, unless_committed=True),
    _make(_ACCEPTOR, "SpellerWords", "{x}.autogen.att.gz", {"side": "output"},
          given="{x}.autogen.hfst"),
    _make(_ACCEPTOR, "SpellerWords", "{x}.automorf.att.gz", {"side": "input"}),
    _make(".deps/acceptor.letters.hfst", "SpellerLetters", _ACCEPTOR),
    _make(_ERRORS, "SpellerErrors", ".deps/acceptor.letters.hfst ?speller/editdist.default.txt"
          " ?speller/strings.default.txt ?speller/words.default.txt"),
    _make("{x}.zhfst", "Speller", f"{_ACCEPTOR} {_ERRORS} ?speller/index.xml"),

    # A pair's analysers
    _trim("bin", _ANALYSER + "|{s}:{s}.automorf.att.gz|" + _GIELLA_ANALYSER),
    _make("{S}-{T}.automorf.bin", "CopyFile", _ANALYSER),
    _make("{S}-{T}.automorf.bin", "LtComp", _GIELLA_ANALYSER, _LR),
    _make("{S}-{T}.automorf.bin", "LtComp", _dix("{s}") + " ?{P}.{s}.acx", _READS, when=holds("s")),
    _make("{S}-{T}.automorf.bin", "CopyFile", "{s}.automorf.bin", when=holds("s")),
    _make("{S}-{T}.automorf-untrimmed.bin", "CopyFile", _ANALYSER),
    _make("{S}-{T}.automorf-untrimmed.bin", "LtComp", _GIELLA_ANALYSER, _LR),
    _make("{S}-{T}.automorf-untrimmed.bin", "CopyFile", "{S}-{T}.automorf.bin", when=holds("s")),
    _trim("hfst", "{s}:{s}.automorf.hfst|{s}:{s}.automorf.att.gz|" + _GIELLA_ANALYSER),
    _make("{S}-{T}.automorf.hfst", "CopyFile", "{S}-{T}.automorf-untrimmed.hfst"),
    _make("{S}-{T}.automorf-untrimmed.hfst", "CopyFile", "{s}:{s}.automorf.hfst"),
    _make("{S}-{T}.automorf-untrimmed.hfst", "HfstOptimise", _GIELLA_ANALYSER),
    _make("{S}-{T}.automorf-untrimmed.hfst", "CopyFile", "{s}.automorf.hfst", when=holds("s")),

    # Disambiguation
    _make("{S}-{T}.prob", "CopyFile", "{s}:{S}.prob|{s}:{s}.prob", unless_present=True),
    _make("{S}-{T}.prob", "CopyFile", ".deps/{s}.prob", when=holds("s"),
          unless_present=True, unless_committed=True),
    _make("{S}-{T}.rlx.bin", "CgComp", "{P}.{S}-{T}.rlx|{P}.{s}-{t}.rlx"),
    _make("{S}-{T}.rlx.bin", "CopyFile", "{s}:{s}.rlx.bin"),
    _make("{S}-{T}.rlx.bin", "CgComp", "{s}:apertium-{s}.{s}.rlx"),
    _make("{S}-{T}.rlx.bin", "CgComp", "{P}.{s}.rlx", when=holds("s")),
    _make("{S}-{T}.{NAME}.rlx.bin", "CgComp", "{P}.{S}-{T}.{NAME}.rlx|{P}.{s}-{t}.{NAME}.rlx"),
    _make("{S}-{T}.{NAME}.rlx.bin", "CgRelabel", "{s}:{s}.{NAME}.rlx.bin gt2apertium.cg3r",
          when=FOR_SOURCE),
    _make("{S}-{T}.{NAME}.rlx.bin", "CopyFile", "{s}:{s}.{NAME}.rlx.bin", when=FOR_SOURCE),
    _make("{S}-{T}.{NAME}.rlx.bin", "CgComp", "{s}:apertium-{s}.{s}.{NAME}.rlx", when=FOR_SOURCE),

    # Separable multiwords, the bidix and lexical selection
    _make(".deps/{S}-{T}.lsx", "SelectVariant", "{P}.{S}-{T}.lsx|{P}.{s}-{t}.lsx", _READ_MARKS,
          when=HAS_VARIANTS),
    _make(".deps/{S}-{T}.rev.lsx", "SelectVariant", "{P}.{t}-{s}.lsx|{P}.{s}-{t}.lsx", _MARKS,
          when=HAS_VARIANTS),
    _make("{S}-{T}.autoseq.bin", "LsxComp", ".deps/{S}-{T}.lsx|{P}.{s}-{t}.lsx", _LR),
    _make("{S}-{T}.revautoseq.bin", "LsxComp",
          ".deps/{S}-{T}.rev.lsx|{P}.{t}-{s}.lsx|{P}.{s}-{t}.lsx", _RL),
    _make("{S}-{T}.autoseq.bin", "CopyFile", "{s}:{S}.autoseq.bin"),
    _make("{S}-{T}.revautoseq.bin", "CopyFile", "{t}:{T}.revautoseq.bin"),
    _make(".deps/{S}-{T}.l{N}x", "SelectVariant", "{P}.{S}-{T}.l{N}x|{P}.{s}-{t}.l{N}x", _MARKS,
          when=HAS_VARIANTS),
    _make("{S}-{T}.autosep{N}.bin", "LsxComp", ".deps/{S}-{T}.l{N}x|{P}.{s}-{t}.l{N}x", _LR),
    _make("{S}-{T}.autobil.bin", "LtComp", _dix("{A}-{B}"), _BIDIX),
    _make("{S}-{T}.autobil.bin", "LtComp", "{P}.{S}-{T}.dix", _LR),
    _make("{S}-{T}.autobil.bin", "LtComp", "{P}.{T}-{S}.dix", _RL),
    _make(".deps/{S}-{T}.metalrx", "SelectVariant", "{P}.{s}-{t}.metalrx", _MARKS,
          when=HAS_VARIANTS),
    _make(".deps/{S}-{T}.lrx", "Metalrx", ".deps/{S}-{T}.metalrx|{P}.{s}-{t}.metalrx"),
    _make(".deps/{S}-{T}.lrx", "SelectVariant", "{P}.{S}-{T}.lrx|{P}.{s}-{t}.lrx", _MARKS,
          when=HAS_VARIANTS),
    _make("{S}-{T}.autolex.bin", "LearnedLrxComp", ".deps/{S}-{T}.lrx|{P}.{S}-{T}.lrx " + _LEARNED),
    _make("{S}-{T}.autolex.bin", "LrxComp", ".deps/{S}-{T}.lrx|{P}.{S}-{T}.lrx"),
    _make("{S}-{T}.autolex.bin", "CgComp", "{P}.{s}-{t}.lex"),
    _make("{S}-{T}.autolex.bin", "LrxComp", _LEARNED),
    _make("{S}-{T}.lrx.bin", "LearnedLrxComp", ".deps/{S}-{T}.lrx|{P}.{S}-{T}.lrx " + _LEARNED),
    _make("{S}-{T}.lrx.bin", "LrxComp", ".deps/{S}-{T}.lrx|{P}.{S}-{T}.lrx|" + _LEARNED),
    _make(".deps/{S}-{T}.{NAME}.lrx", "SelectVariant",
          "{P}.{S}-{T}.{NAME}.lrx|{P}.{s}-{t}.{NAME}.lrx", _MARKS, when=HAS_VARIANTS),
    _make("{S}-{T}.{NAME}.autolex.bin", "LearnedLrxComp",
          ".deps/{S}-{T}.{NAME}.lrx {P}.{S}-{T}.{NAME}.learned.lrx"),
    _make("{S}-{T}.{NAME}.autolex.bin", "LrxComp", ".deps/{S}-{T}.{NAME}.lrx"),
    _make("{S}-{T}.lex.bin", "CgComp", "{P}.{s}-{t}.lex"),

    # Anaphora and transfer
    _make(".deps/{NAME}.arx.checked", "CheckAnaphora", "{NAME}.arx"),
    _make("{S}-{T}.{TNX}", "SelectVariant", "{P}.{S}-{T}.{TNX}|{P}.{s}-{t}.{TNX}", _MARKS),
    _make("{S}-{T}.t{N}x.bin", "Transfer", "{S}-{T}.t{N}x", when=a_mode_names("{S}-{T}.t{N}x")),
    _make("{S}-{T}.t{N}x.bin", "Transfer", "{P}.{S}-{T}.t{N}x"),
    _make("{COMPILED}", "Transfer", "{RULES}"),
    _make("{S}-{T}.rtx.bin", "WeightedRtxComp", "{P}.{S}-{T}.rtx|{P}.{s}-{t}.rtx " + _WEIGHTS),
    _make("{S}-{T}.rtx.bin", "RtxComp", "{P}.{S}-{T}.rtx|{P}.{s}-{t}.rtx"),

    # Generation
    _make("{S}-{T}.autogen.bin", "CopyFile", "{t}:{T}.autogen.bin"),
    _make("{S}-{T}.autogen.bin", "LtComp", _GIELLA_GENERATOR, _LR),
    _make("{S}-{T}.autogen.bin", "LtComp", _dix("{t}"), _WRITES, when=holds("t")),
    _make("{S}-{T}.autogen.bin", "CopyFile", "{T}.autogen.bin", when=holds("t")),
    _make("{S}-{T}.autogen.hfst", "CopyFile", "{t}:{T}.autogen.hfst"),
    _make("{S}-{T}.autogen.hfst", "HfstOptimise", _GIELLA_GENERATOR),
    _make("{S}-{T}.autogen.hfst", "CopyFile", "{T}.autogen.hfst", when=holds("t")),
    _make("{S}-{T}.autopgen.bin", "CopyFile", "{t}:{T}.autopgen.bin"),
    _make("{S}-{T}.autopgen.bin", "LtComp", "{t}:apertium-{t}.post-{t}.dix|" + _dix("post-{t}"),
          _REWRITES),

    # Capitalisation and preferences, which are the target language's
    _make("{S}-{T}.crx.bin", "CrxComp", "{P}.{S}-{T}.crx|{P}.{s}-{t}.crx"),
    _make("{S}-{T}.crx.bin", "CopyFile", "{t}:{T}.crx.bin|{t}:{t}.crx.bin"),
    _make("{S}-{T}.crx.bin", "CrxComp", "{t}:apertium-{t}.{t}.crx|{P}.{t}.crx"),
    _make("{S}-{T}.{NAME}.rlx.bin", "CopyFile", "{t}:{T}.{NAME}.rlx.bin|{t}:{t}.{NAME}.rlx.bin",
          when=FOR_TARGET),
    _make("{S}-{T}.{NAME}.rlx.bin", "CgComp",
          "{t}:apertium-{t}.{T}.{NAME}.rlx|{t}:apertium-{t}.{t}.{NAME}.rlx", when=FOR_TARGET),
    _make("{S}-{T}.genprefs.rlx.bin", "CopyFile", "{t}:{T}.prefs.rlx.bin|{t}:{t}.prefs.rlx.bin"),
    _make("prefs/{s}-{t}.xml", "JoinPreferences",
          "{s}-{t}.preferences.xml ?{t}:{t}.preferences.xml"),
    _make("prefs/{s}-{t}.xml", "JoinPreferences", "{t}:{t}.preferences.xml"),
    _make("prefs/{s}-{t}_{NAME}.xml", "CopyFile", "prefs/{s}-{t}.xml"),
    _make("{s}-{t}.xml", "CopyFile", "prefs/{s}-{t}.xml", unless_present=True),

    # Rule files of any other name
    _make("{NAME}.rlx.bin", "CgComp", "{P}.{NAME}.rlx|{NAME}.rlx"),
    _make("{NAME}.autolex.bin", "LearnedLrxComp", "{P}.{NAME}.lrx {P}.{NAME}.learned.lrx"),
    _make("{NAME}.autolex.bin", "LrxComp", "{P}.{NAME}.lrx"),
    _make("{NAME}.lrx.bin", "LrxComp", "{P}.{NAME}.lrx"),
    _make("{NAME}.autoseq.bin", "LsxComp", "{P}.{NAME}.lsx", _LR),
    _make("{NAME}.revautoseq.bin", "LsxComp", "{P}.{NAME}.lsx", _RL),
    _make("{NAME}.t{N}x.bin", "Transfer", "{P}.{NAME}.t{N}x"),
    _make("{NAME}.rtx.bin", "WeightedRtxComp", "{P}.{NAME}.rtx {P}.{NAME}.rtx.weights"),
    _make("{NAME}.rtx.bin", "RtxComp", "{P}.{NAME}.rtx"),
    _make("{NAME}.crx.bin", "CrxComp", "{P}.{NAME}.crx"),
    _make("{S}-{T}.{NAME}.bin", "CopyFile", "{t}:{T}.{NAME}.bin", when=AFTER_GENERATOR,
          unless_present=True),
    _make(".deps/{NAME}.marks.checked", "CheckMarks", "{NAME}", refine=marks.refine),
)
# fmt: on

_USUAL_FOR_SOME = ("{X}.automorf.hfst", "{X}.autogen.hfst", "{X}.preferences.xml")
_USUAL_FOR_VARIANT = ("{X}.autogen.bin", "{X}.autopgen.bin")


def usual_files(package: Package) -> list[str]:
    """Files that other packages, the debug modes and the checks expect to find."""
    if not package.is_pair:
        usual = [name.format(X=package.code) for name in (*USUAL_FOR_LANGUAGE, *_USUAL_FOR_SOME)]
        return usual + [name.format(X=X) for X in package.variants for name in _USUAL_FOR_VARIANT]
    named = [name for mode in package.modes for name in mode.files if ".automorf." in name]
    untrimmed = [name.replace(".automorf.", ".automorf-untrimmed.") for name in named]
    return untrimmed + [f"prefs/{mode.name}.xml" for mode in package.modes if mode.install]


def checks_of(package: Package) -> list[str]:
    """Files that stand for a check of a source, once the package's other rules are planned."""
    anaphora = [f".deps/{name}.checked" for name in package.outputs if name.endswith(".arx")]
    return anaphora + marks.checks(package)


def with_declared_options(package: Package, builder: str) -> dict[str, object]:
    """The options that a declaration sets for every use of a builder."""
    if builder == "Trim":
        return {"trim": package.trim}
    step = step_named(builder)
    if "compiler" not in step.options:
        return {}
    # "lttoolbox" is for dictionaries and "hfst" for lexicons; each leaves the other built in.
    takes_it = package.compiler in step.choices["compiler"]
    return {"compiler": package.compiler if takes_it else step.options["compiler"]}
