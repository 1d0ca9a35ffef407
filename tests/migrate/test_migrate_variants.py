"""The usual recipes for variants become a name in `variants`, unless they give something else."""

import pytest
from helpers import tiny

from apertium_build.migrate.makefile import Recipe
from apertium_build.migrate.own_rules import OwnRules
from apertium_build.package.declaration import declared_package
from apertium_build.package.model import Dependency

P = "apertium-aaa-bbb"
RULES = '<lrx><rules><rule v="{}"><match lemma="a"><select lemma="b"/></match></rule></rules></lrx>'
TRANSFER = """<interchunk><section-def-cats/><section-rules>
<rule v="xx" comment="ours"><pattern/><action>{}</action></rule>
<rule v="bbb"><pattern/><action/></rule></section-rules></interchunk>"""
DIX = '<dictionary><section id="a" type="standard"><e {}><i>a</i></e></section></dictionary>'
ALT_XSL = """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
<xsl:param name="alt"/><xsl:template match="*"><xsl:if test="not(@alt) or @alt=$alt">
<xsl:copy><xsl:copy-of select="@*[name()!='alt']"/><xsl:apply-templates/></xsl:copy>
</xsl:if></xsl:template></xsl:stylesheet>"""
PREFERENCES = (
    "echo '<preferences>' > {1}; for f in {0}; do "
    "xmllint --xpath '/preferences/preference' $f; done >> {1}"
)
FILTER = "apertium-filter-rules xx {} > {}"
LRX = "aaa-bbb.verbs.lrx", "aaa-bbb_XX.verbs.autolex.bin", [FILTER, "lrx-comp {} {}"]
T2X = "aaa-bbb.t2x_bis", "aaa-bbb_XX.t2x_bis", [FILTER]
L1X = "aaa-bbb.l1x", "aaa-bbb_XX.autosep1.bin", ["lsx-comp -v xx lr {} {}"]
BIDIX = "aaa-bbb.dix", "aaa-bbb_XX.autobil.bin"
ALT = *BIDIX, ["xsltproc --stringparam alt xx alt.xsl {} > {}", "lt-comp lr {} {}"]


def genvrdix(mark):
    return *BIDIX, [f"apertium-genvrdix {mark} {{}} > {{}}", "lt-comp -r xx lr {} {}"]


def own_rules(root, source, target, commands):
    package = declared_package("Pair", "aaa-bbb", "1", root, {"variants": {"bbb_XX": "xx"}})
    package.dependencies = [Dependency("apertium-bbb", "", "autotools", root / "elsewhere")]
    names = [source, *[".deps/between"] * (len(commands) - 1), target]
    recipes = {
        made: Recipe(made, (read,), (command.format(read, made),))
        for read, made, command in zip(names, names[1:], commands, strict=False)
    }
    return OwnRules(package, recipes, [target], []).statements()


@pytest.mark.parametrize(
    ("recipe", "text", "is_conventional"),
    [
        (LRX, RULES.format("xx"), True),
        (LRX, RULES.format("bbb"), True),
        ((*LRX[:2], [FILTER.replace("xx", "yy"), LRX[2][1]]), RULES.format("xx"), False),
        (T2X, TRANSFER.format(""), True),
        ((*T2X[:2], [FILTER.replace("xx", "yy")]), TRANSFER.format(""), False),
        (L1X, DIX.format('v="bbb"'), True),
        (L1X, DIX.format('alt="xx"'), False),
        (genvrdix("xx"), DIX.format('vr="xx yy"'), True),
        (genvrdix("yy"), DIX.format('vr="xx yy"'), False),
        (ALT, DIX.format('alt="xx"'), True),
        (ALT, DIX.format('alt="xx yy"'), False),
    ],
    ids=lambda value: value[1] if isinstance(value, tuple) else "",
)
def test_a_recipe_gives_way_only_if_the_result_is_the_same(tmp_path, recipe, text, is_conventional):
    source, target, commands = recipe
    tiny.write(tmp_path / f"{P}.{source}", text)
    tiny.write(tmp_path / "alt.xsl", ALT_XSL)
    assert (not own_rules(tmp_path, f"{P}.{source}", target, commands)) == is_conventional


@pytest.mark.parametrize("own", ["", '<preference id="a"/>'])
def test_a_pairs_empty_list_of_preferences_need_not_be_joined(tmp_path, own):
    tiny.write(tmp_path / "aaa-bbb.preferences.xml", f"<preferences>\n{own}</preferences>")
    rules = own_rules(tmp_path, "{bbb}/bbb.preferences.xml", "prefs/aaa-bbb.xml", [PREFERENCES])
    assert bool(rules) == bool(own)
