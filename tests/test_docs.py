"""The docs' figures and links."""

import re
import shlex
import shutil

import pytest

from samples import ROOT, shearcast
from shearcast.learn.storage import store

PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md")]


@pytest.mark.parametrize(
    ("kind", "title"), [("rc", "slender RC"), ("deep", "deep"), ("sfrc", "steel-fibre"), ("uhpc", "UHPC")]
)
def test_the_headline_figures_are_those_of_the_packaged_model(kind, title):
    scores = store.read_card(store.SHIPPED / "hybrid")["scores"][kind]["unseen"]
    for page, places in (("README.md", 2), ("docs/validation.md", 3)):
        line = re.search(rf"\| {scores['n']:.0f} {title} .*", (ROOT / page).read_text(encoding="utf-8"))[0]
        figures = f"{scores['mean']:.2f}", f"{scores['cov']:.{places}f}", f"{scores['coverage']:.0%}"
        assert all(figure in line for figure in figures), "run `python bootstrap.py ship`"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}, (
                anchor
            )


@pytest.mark.parametrize("page", ["design", "fit", "bending"])
def test_a_walk_through_runs_as_written(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(
        r"```(sh|python)\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(encoding="utf-8"), re.S
    )
    assert blocks
    for language, text in blocks:
        if language == "python":
            exec(text, {})
            continue
        for line in text.replace("\\\n", "").splitlines():
            done = shearcast(*shlex.split(line, comments=True)[1:])
            assert done.returncode == 0, (line, done.stderr)
