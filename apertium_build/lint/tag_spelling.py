"""Whether a tag that nothing declares looks like a typo, and for which tag."""

from __future__ import annotations

import re
from collections.abc import Collection

# Rule files are copied from pair to pair, and keep lists of tags that their own languages lack.
# This is a model-written list of tags that are in common use across Apertium.
_IN_COMMON_USE_TEXT = """
n np adj adv preadv pr post det predet prn num ij rel cnjcoo cnjsub cnjadv part abbr acr sym
v vblex vbser vbhaver vbmod vaux vbdo vbloc vbper vbavea vbmoda cop mod ideo paren web sent
cm lpar rpar lquot rquot quot apos guio lquest punct percent clb m f nt mf mfn ma mi mp mn
fn ut un aa an hu nh GD ND PD CD sg pl sp du ct coll p1 p2 p3 p4 impers nom acc gen
dat loc abl ins voc prp all ill ine ela ade ess par com tra abe erg abs obl sim term inf ger
pp pprs pres past pri pii ifi fti cni prs pis fts imp pret aor fut plu supn pmp cond imperf
impf perf pf pass pasv actv midv caus coop neg aff evid opt vol sbj ind def tv iv TD ant cog
top org al hyd pat dem pos itg qnt ref pers recip res tn pro enc detnt subj obj attr subst
advl pred pst comp sup ssup sint ord emph qst frm fam prx dst med log cmp excl incl px1sg
px2sg px3sg px1pl px2pl px3pl px3sp px vbter sep
"""
_IN_COMMON_USE = frozenset(_IN_COMMON_USE_TEXT.split())
# What people write before they have learnt the tag.
_IN_FULL = {
    **{"noun": "n", "verb": "vblex", "vb": "vblex", "prep": "pr", "pron": "prn", "art": "det"},
    **{"sing": "sg", "singular": "sg", "plur": "pl", "plural": "pl", "masc": "m", "fem": "f"},
    **{"adjective": "adj", "adverb": "adv", "pronoun": "prn", "preposition": "pr", "neut": "nt"},
    **{"masculine": "m", "feminine": "f", "neuter": "nt", "determiner": "det", "article": "det"},
}


def is_in_common_use(tag: str) -> bool:
    return tag in _IN_COMMON_USE


def meant_by(tag: str, known: Collection[str], sign: str, *, is_put_out: bool = False) -> str:
    """What to write, or nothing if it does not look misspelt. `sign` stands between two tags.

    A tag that `is_put_out` into a word spoils the word, however common it is elsewhere.
    """
    pieces = re.findall(r"[^\s<>,.*;]+|\*", tag)
    if pieces and pieces != [tag] and all(each in known or each == "*" for each in pieces):
        return sign.join(pieces)
    if is_in_common_use(tag) and not is_put_out:
        return ""
    if _IN_FULL.get(tag.lower()) in known:
        return _IN_FULL[tag.lower()]
    near = [each for each in known if _once(each) == _once(tag)]
    near = near or [each for each in known if _typos(tag, each) <= 1 + (len(tag) > 5)]
    if not near or (len(tag) < 2 and near[0].lower() != tag.lower()):
        return ""
    return min(near, key=lambda e: (_typos(tag, e), set(e) != set(tag), e[0] != tag[0], -len(e), e))


def _once(tag: str) -> str:
    """In small letters, with none of them doubled."""
    return re.sub(r"(.)\1+", r"\1", tag.lower())


def _typos(typed: str, meant: str) -> int:
    """How many letters are added, dropped, changed or swapped; 3 stands for any more."""

    def count(first: str, second: str, allowed: int) -> int:
        while first and second and first[0] == second[0]:
            first, second = first[1:], second[1:]
        if not first or not second or not allowed:
            return 0 if first == second else max(len(first), len(second)) if allowed else 3
        rests = [(first[1:], second), (first, second[1:]), (first[1:], second[1:])]
        if first[:2] == second[1::-1]:
            rests.append((first[2:], second[2:]))
        return 1 + min(count(*rest, allowed - 1) for rest in rests)

    if abs(len(typed) - len(meant)) > 2 or not set(typed) & set(meant):
        return 3
    return min(3, count(typed, meant, 1 + (len(typed) > 5)))
