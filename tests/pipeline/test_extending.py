"""The recipe for an equation in docs/architecture.md, applied to a copy of a finished study."""

import re

import pytest

from samples import ROOT

pytestmark = pytest.mark.pipeline

GROUPS = {
    "GIRDERS": "hybrid",
    "NONPRESTRESSED": "nonprestressed",
    "GUIDELINES": "reliability",
    "RC_CODES": "rc",
}
"""With the section of the report that shows each."""
STAGES = ("guidelines", "nonprestressed", "rc_codes", "uncertainty", "girder_size", "report")


def add_equation(package, group):
    docs = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    code, name = re.search(r"Adding an equation.*?```python\n(.*?)```", docs, re.S)[1], f"my_{group.lower()}"
    if group == "RC_CODES":
        code = code.replace("not_fibre_concrete", "not_ordinary_concrete")
    (package / f"equations/{name}.py").write_text(code.replace('"mine"', f'"{name}"'), encoding="utf-8")
    registry = package / "equations/registry.py"
    listed = registry.read_text(encoding="utf-8").replace(f"\n{group} = (", f"\n{group} = ({name}.EQUATION, ")
    registry.write_text(f"from shearcast.equations import {name}\n{listed}", encoding="utf-8")


def test_a_new_equation_of_any_group_reaches_the_report(cloned, tmp_path):
    project = cloned.copied(tmp_path / "extended", python_path=tmp_path / "extended/src")
    for group in GROUPS:
        add_equation(project.folder / "src/shearcast", group)
    project.repro("--single-item", "code", *STAGES)
    page = (project.folder / "reports/index.html").read_text(encoding="utf-8")
    sections = dict(re.findall(r'<section id="(\w+)">(.*?)</section>', page, re.S))
    for group, section in GROUPS.items():
        assert f'<th scope="row">my_{group.lower()}' in sections[section]
