"""Sources that are expanded, joined or transformed before they are compiled."""

import pytest
from helpers import tiny
from helpers.commands import declare, scons
from lxml import etree

LANGUAGE = 'env.Language("aaa", version="1")'
METADIX = """<dictionary><alphabet>abcdefghijklmnopqrstuvwxyz</alphabet>
<sdefs><sdef n="v"/><sdef n="past"/><sdef n="tv"/></sdefs>
<pardefs>
<pardef n="s/i">
  <e><p><l>i<prm/></l><r>i<prm/><s n="v"/><sa/></r></p></e> <!-- sing -->
  <e><p><l>a<prm/></l><r>i<prm/><s n="v"/><sa/><s n="past"/></r></p></e>
</pardef>
</pardefs>
<section id="main" type="standard">
<e><i>s</i><par n="s/i" prm="ng"/></e>
<e><i>dr</i><par n="s/i" prm="nk" sa="tv"/></e>
<e><i>s</i><par n="s/i" prm="t up"/></e>
</section></dictionary>
"""
STYLE = """<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
{}</xsl:stylesheet>"""
COPY = STYLE.format(
    '<xsl:template match="@*|node()"><xsl:copy><xsl:apply-templates select="@*|node()"/>'
    "</xsl:copy></xsl:template>"
)
DROP = STYLE.format(
    '<xsl:import href="lib/copy.xsl"/><xsl:param name="word"/><xsl:template match="e">'
    '<xsl:if test="p/l != $word"><xsl:copy-of select="."/></xsl:if></xsl:template>'
)


def test_metadix(tmp_path, look_up):
    source = tmp_path / "apertium-aaa.aaa.metadix"
    tiny.write(source, METADIX)
    declare(tmp_path, LANGUAGE)
    scons(tmp_path)
    assert look_up(tmp_path / "aaa.automorf.bin", "sang drank sat up sank") == (
        "^sang/sing<v><past>$ ^drank/drink<v><tv><past>$ ^sat up/sit up<v><past>$ ^sank/*sank$"
    )
    tiny.edit(source, '<par n="s/i" prm="nk"', '<par n="s/j" prm="nk"')
    assert 'metadix:11: error: paradigm "s/j" is not defined' in scons(tmp_path, ok=False).stderr
    tiny.write(source, METADIX.replace("<i>dr</i>", '<i>dr<s n="nope"/></i>'))
    assert "apertium-aaa.aaa.metadix:11: error" in scons(tmp_path, ok=False).stderr


def test_dictionary_in_parts(tmp_path, look_up):
    pardefs = '<pardefs><pardef n="p"><e><p><l>{}</l><r><s n="n"/></r></p></e></pardef></pardefs>'
    tiny.write(
        tmp_path / "apertium-aaa.aaa.1-paradigms.dix",
        tiny.monodix(["cat"]).replace("<section", pardefs.format("s") + "<section"),
    )
    words = tmp_path / "apertium-aaa.aaa.2-words.dix"
    section = '<section id="main" type="standard"><e><i>dog</i><par n="p"/></e></section>'
    tiny.write(words, f"<dictionary>{section}</dictionary>")
    declare(tmp_path, LANGUAGE)
    scons(tmp_path)
    assert look_up(tmp_path / "aaa.automorf.bin", "cat dogs") == "^cat/cat<n>$ ^dogs/dog<n>$"
    tiny.write(words, f"<dictionary>\n{pardefs.format('es')}{section}</dictionary>")
    error = scons(tmp_path, ok=False).stderr
    assert (
        '2-words.dix:2: error: paradigm "p" is defined differently in apertium-aaa.aaa.1' in error
    )
    tiny.write(
        words, "<dictionary>" + "\n" * 70_000 + section.replace('"p"', '"q"') + "</dictionary>"
    )
    assert '2-words.dix:70001: error: paradigm "q"' in scons(tmp_path, ok=False).stderr
    # Beside a whole dictionary, files with such names are not parts of it.
    tiny.write(tmp_path / "apertium-aaa.aaa.dix", tiny.monodix(["fish"]))
    scons(tmp_path)
    assert look_up(tmp_path / "aaa.automorf.bin", "cat fish") == "^cat/*cat$ ^fish/fish<n>$"


def test_what_make_left_in_deps_is_not_a_source(tmp_path, look_up):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(folder / ".deps/aaa.dix", tiny.monodix(["stale"]))
    scons(folder)
    assert look_up(folder / "aaa.automorf.bin", "cat") == "^cat/cat<n>$"


def test_xslt_follows_imports(tmp_path, look_up):
    folder = tiny.language(tmp_path / "it's a ñ %41", "aaa")
    tiny.write(folder / "lib/copy.xsl", "\ufeff" + COPY)
    tiny.write(folder / "drop.xsl", DROP)
    rule = (
        'env.Xslt(".deps/aaa.dix", ["apertium-aaa.aaa.dix", "drop.xsl"], params={"word": "fish"})'
    )
    declare(folder, rule, LANGUAGE)
    scons(folder)
    assert look_up(folder / "aaa.automorf.bin", "cat fish") == "^cat/cat<n>$ ^fish/*fish$"
    tiny.edit(folder / "lib/copy.xsl", "<xsl:copy>", '<xsl:value-of select="(("/><xsl:copy>')
    assert "drop.xsl: error: the stylesheet failed" in scons(folder, ok=False).stderr


@pytest.mark.parametrize(
    "body",
    [
        '<xsl:import href="../outside.xsl"/>',
        """<xsl:template match="/"><xsl:copy-of select="document('../outside.xsl')"/>
        </xsl:template>""",
    ],
)
def test_xslt_reads_nothing_outside_the_package(tmp_path, body):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(tmp_path / "outside.xsl", COPY)
    tiny.write(folder / "style.xsl", STYLE.format(body))
    declare(folder, 'env.Xslt("out.xml", ["apertium-aaa.aaa.dix", "style.xsl"])', LANGUAGE)
    assert "outside the package" in scons(folder, ok=False).stderr
    assert not (folder / "out.xml").exists()


def test_append_and_compose(tmp_path, look_up):
    folder = tiny.language(tmp_path, "aaa")
    tiny.write(folder / "more.dix", tiny.monodix(["dog"]).replace('"main"', '"more"'))
    tiny.write(folder / "rename.dix", tiny.bidix([("cat", "gat")]))
    declare(
        folder,
        'env.LtComp(".deps/more.bin", "more.dix")',
        'env.LtComp(".deps/rename.bin", "rename.dix")',
        'env.LtAppend("both.bin", ["aaa.automorf.bin", ".deps/more.bin"])',
        'env.LtCompose("renamed.bin", ["aaa.automorf.bin", ".deps/rename.bin"])',
        LANGUAGE,
    )
    scons(folder)
    assert look_up(folder / "both.bin", "cat dog") == "^cat/cat<n>$ ^dog/dog<n>$"
    assert look_up(folder / "renamed.bin", "cat fish") == "^cat/gat<n>$ ^fish/*fish$"


def test_preferences_of_pair_and_language_are_joined(tmp_path):
    pair = tiny.checkouts(tmp_path)
    text = (
        '<preferences><preference id="{0}"/><preference id="both"><description>{0}</description>'
        '</preference><templates><template name="t"><on id="{0}"/></template></templates>'
        "</preferences>"
    )
    tiny.write(pair / "aaa-bbb.preferences.xml", text.format("pair"))
    tiny.write(tmp_path / "apertium-bbb/bbb.preferences.xml", text.format("language"))
    scons(pair)
    joined = etree.parse(pair / "prefs/aaa-bbb.xml")
    assert joined.xpath("//preference/@id") == ["pair", "both", "language"]
    assert joined.xpath("//description/text()") == ["pair"]
    assert joined.xpath("/preferences/templates/template/on/@id") == ["pair", "language"]
