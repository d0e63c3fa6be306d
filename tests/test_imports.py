"""What the package imports."""

import re
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib import metadata

import grimp

from samples import ROOT

GRAPH = grimp.build_graph(
    "shearcast", include_external_packages=True, exclude_type_checking_imports=True, cache_dir=None
)


def test_no_files_import_each_other_in_a_circle():
    imports = {module: GRAPH.find_modules_directly_imported_by(module) for module in GRAPH.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(GRAPH.modules)


def test_every_library_that_is_imported_is_declared():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    declared = {name.lower().replace("_", "-") for need in needs for name in re.findall(r"[\w.-]+", need)[:2]}
    libraries = {module for module in GRAPH.modules if not module.startswith("shearcast")}
    packages = metadata.packages_distributions()
    for library in libraries - sys.stdlib_module_names:
        assert {name.lower().replace("_", "-") for name in packages[library]} & declared, library
