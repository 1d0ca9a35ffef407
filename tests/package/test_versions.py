"""The quick comparison of plain versions agrees with PEP 440."""

from itertools import product

from packaging.specifiers import SpecifierSet

from apertium_build.package.versions import satisfies

VERSIONS = ["0", "0.0", "0.2", "0.2.0", "0.2.00", "0.2.0.1", "0.10", "0.20", "1", "1.0.1", "10"]


def test_plain_versions():
    for version, least in product(VERSIONS, repeat=2):
        assert satisfies(version, f">={least}") == (version in SpecifierSet(f">={least}"))
