"""What the manual promises to programs."""

import ast
import json
import re
from importlib import import_module, metadata

import shearcast
from samples import ROOT

PAGE = (ROOT / "docs/api.md").read_text(encoding="utf-8")


def listed_by_module():
    lines = re.findall(r"^\| `(shearcast[\w.]+)` \| (.*?) \|", PAGE, re.M)
    return {(module, name) for module, names in lines for name in re.findall(r"`(\w+)`", names)}


def test_the_declared_api_is_what_the_reference_page_lists():
    listed = re.findall(r"^\| `(\w+)[`(]", PAGE.partition("\n## Arguments")[0], re.M)
    assert set(listed) == set(shearcast.__all__)
    assert all(hasattr(shearcast, name) for name in listed)


def test_the_version_is_the_same_everywhere():
    assert metadata.version("shearcast") == shearcast.__version__
    assert f"version: {shearcast.__version__}" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\n## {shearcast.__version__}\n" in (ROOT / "CHANGELOG.md").read_text(encoding="utf-8")


def test_every_name_that_is_listed_under_a_module_is_there():
    assert len(listed_by_module()) > 15
    for module, name in listed_by_module():
        assert hasattr(import_module(module), name) or import_module(f"{module}.{name}")


def test_the_manual_and_the_notebooks_import_only_what_is_listed():
    pages = (page.read_text(encoding="utf-8") for page in ROOT.glob("docs/*.md"))
    blocks = [block for page in pages for block in re.findall(r"```python\n(.*?)```", page, re.S)]
    for notebook in ROOT.glob("notebooks/*.ipynb"):
        cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
        blocks += ["".join(cell["source"]).replace("%matplotlib", "#") for cell in cells if "outputs" in cell]
    imported = {
        (node.module, alias.name)
        for block in blocks
        for node in ast.walk(ast.parse(block))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("shearcast.")
        for alias in node.names
    }
    assert imported and imported <= listed_by_module()
