import io
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
from hypothesis import settings
from playwright.sync_api import sync_playwright

from samples import ROOT, small_params
from shearcast import params
from shearcast.studies.data import ingest
from shearcast.studies.prestressed import boosting
from shearcast.studies.tension import presets
from shearcast.tables.databases import assemble

RELEASE = "8e98faf"

settings.register_profile("seeded", derandomize=True, max_examples=20, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def mirror():
    folder = Path(os.environ.get("SHEARCAST_DATA_MIRROR", "no mirror"))
    if not (folder / "malik2025.xlsx").exists():
        pytest.skip("needs the optional workbooks: set SHEARCAST_DATA_MIRROR to a folder that holds them")
    return folder.resolve()


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """The files of the last release."""
    archive = shutil.which("git") and subprocess.run(
        ["git", "archive", RELEASE], cwd=ROOT, capture_output=True
    )
    if not archive or archive.returncode:
        pytest.skip(f"needs commit {RELEASE}, which a zip or a shallow clone lacks")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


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


@pytest.fixture(scope="session")
def study(tmp_path_factory):
    """A study folder with XGBoost and the tension network trained at small budgets."""
    folder = tmp_path_factory.mktemp("study")
    small_params(folder / "params.yaml")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        unseen = params.load(params.Unseen, "unseen")
        ingest.run(params.load(params.Ingest, "ingest"))
        boosting.run(params.load(params.Xgboost, "xgboost"), unseen)
        presets.run(params.load(params.Tension, "tension"), unseen)
    return folder


@pytest.fixture
def page():
    """In headless Chromium, which may reach only files and this computer."""
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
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
