"""The docs' figures and links."""

import re

import pytest

from samples import ROOT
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
