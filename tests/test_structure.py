"""What lint-imports cannot say of the source's shape."""

from graphlib import TopologicalSorter

import grimp


def test_no_modules_import_each_other_in_a_circle():
    graph = grimp.build_graph("apertium_build", cache_dir=None)
    # The public face imports the tool only when `Environment()` is called.
    graph.remove_import(importer="apertium_build", imported="apertium_build.scons.tool")
    # grimp cannot see the compiled module, and takes an import of it for one of its package.
    children = graph.find_children("apertium_build.fst")
    modules = {"core", *(name.rpartition(".")[2] for name in children)}
    for name in children:
        found = graph.get_import_details(importer=name, imported="apertium_build.fst")
        taken = (each["line_contents"].partition(" import ")[2].split(", ") for each in found)
        if all(map(modules.issuperset, taken)):
            graph.remove_import(importer=name, imported="apertium_build.fst")
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 200
