"""What lint-imports cannot say of the source's shape."""

from graphlib import TopologicalSorter

import grimp


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("apertium_build", cache_dir=None)
    # The public face imports the tool only when `Environment()` is called.
    graph.remove_import(importer="apertium_build", imported="apertium_build.scons.tool")
    # grimp cannot see the compiled module, and takes an import of it for one of its package.
    for name in graph.find_children("apertium_build.fst"):
        found = graph.get_import_details(importer=name, imported="apertium_build.fst")
        if all(each["line_contents"].endswith(" import core") for each in found):
            graph.remove_import(importer=name, imported="apertium_build.fst")
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 200
