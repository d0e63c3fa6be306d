import os
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path

import pytest
from hypothesis import settings
from joblib import parallel_config

from samples import ROOT, once, small_params
from shearcast.core import params
from shearcast.databases import assemble

settings.register_profile("seeded", derandomize=True, max_examples=20, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def mirror():
    folder = Path(os.environ.get("SHEARCAST_DATA_MIRROR", "no mirror"))
    if not (folder / "malik2025.xlsx").exists():
        pytest.skip("needs the optional workbooks: set SHEARCAST_DATA_MIRROR to a folder that holds them")
    return folder.resolve()


@pytest.fixture(scope="session", autouse=True)
def away_from_the_checkout(tmp_path_factory):
    """A study's models take over in its folder and below, and the checkout is a study."""
    if mirror := os.environ.get("SHEARCAST_DATA_MIRROR"):
        os.environ["SHEARCAST_DATA_MIRROR"] = str(Path(mirror).resolve())
    with chdir(tmp_path_factory.mktemp("elsewhere")):
        yield


@pytest.fixture
def package(tmp_path):
    """A copy of the package to change, and a function that runs Python on it."""
    copy = shutil.copytree(
        ROOT / "src/shearcast", tmp_path / "lib/shearcast", ignore=shutil.ignore_patterns("__pycache__")
    )

    def python(*arguments, cwd=tmp_path, **variables):
        own = {
            "PYTHONPATH": str(copy.parent),
            "PYTHONDONTWRITEBYTECODE": "1",
            "XDG_CACHE_HOME": str(tmp_path),
        }
        environment = os.environ | own | variables
        done = subprocess.run(
            [sys.executable, *arguments], cwd=cwd, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return copy, python


@pytest.fixture(scope="session")
def builtin():
    """The built-in databases, by name."""
    return {name: assemble.builtin(name) for name in ("uhpc", "rc", "tension")}


@pytest.fixture
def page():
    """In headless Chromium, which may reach only files and this computer."""
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(
            viewport={"width": 1500, "height": 900}
        )
        page.outside = []

        def guard(route):
            if route.request.url.startswith(("file:", "http://127.0.0.1:")):
                return route.continue_()
            page.outside.append(route.request.url)
            return route.abort()

        page.route("**/*", guard)
        yield page


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """A study folder with XGBoost and the tension network trained at small budgets."""

    def train(folder):
        from shearcast.pipeline.studies.data import ingest
        from shearcast.pipeline.studies.prestressed import boosting
        from shearcast.pipeline.studies.tension import presets

        small_params(folder / "params.yaml")
        # Starting workers would take longer than these few fits.
        with chdir(folder), parallel_config("sequential"):
            unseen = params.load(params.Unseen, "unseen")
            ingest.run(params.load(params.Ingest, "ingest"))
            boosting.run(params.load(params.Xgboost, "xgboost"), unseen)
            presets.run(params.load(params.Tension, "tension"), unseen)

    return once(tmp_path_factory, "study", train)
