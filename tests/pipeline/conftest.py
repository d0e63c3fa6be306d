import copy
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from samples import ROOT, small_params

PARTS = ("src", "pipelines", "dvc.yaml", ".dvc/config", ".dvc/.gitignore", ".dvcignore", ".gitignore")
KEPT_FOLDERS = ("data/external/README.md", "data/listed/README.md", "data/designs.csv")

# Python imports this at start-up, so a stage that reached for the network would fail before sending anything.
NO_NETWORK = """
import sys

def refuse(event, arguments):
    if event == "socket.connect" and isinstance(arguments[1], tuple) and arguments[1][0] != "127.0.0.1":
        open({log!r}, "a").write(repr(arguments[1]))
        raise OSError("no network")
    if event == "socket.getaddrinfo" and arguments[0] not in ("127.0.0.1", "localhost", None):
        open({log!r}, "a").write(repr(arguments[0]))
        raise OSError("no network")

sys.addaudithook(refuse)
"""


class Project:
    """A copy of the project at small budgets."""

    def __init__(self, folder, git):
        self.folder = folder
        for name in (*PARTS, *KEPT_FOLDERS):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
        self.set({})
        guard = folder.parent / f"{folder.name}_guard"
        guard.mkdir()
        self.network_log = guard / "network.log"
        (guard / "sitecustomize.py").write_text(NO_NETWORK.format(log=str(self.network_log)))
        self.environment = {
            name: value for name, value in os.environ.items() if name != "SHEARCAST_DATA_MIRROR"
        } | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(guard),
        }
        if git:
            self.run("git", "init", "-q")
            self.run("git", "add", "-A")
        else:
            shutil.copy(ROOT / "bootstrap.py", folder)
            self.run("python", "-c", "import bootstrap; bootstrap.match_dvc_to_git()")

    def copied(self, folder, python_path=""):
        project = copy.copy(self)
        project.folder = shutil.copytree(self.folder, folder)
        project.environment = self.environment | {"PYTHONPATH": str(python_path)}
        return project

    def set(self, changes):
        small_params(self.folder / "params.yaml", changes)

    def run(self, *command, fails=False, **variables):
        done = subprocess.run(
            command, cwd=self.folder, env=self.environment | variables, capture_output=True, text=True
        )
        assert bool(done.returncode) == fails, done.stdout + done.stderr
        return done.stdout + done.stderr

    def repro(self, *arguments):
        """The stages that ran."""
        return set(re.findall(r"Running stage '(.+)'", self.run("dvc", "repro", *arguments)))

    def metrics(self):
        return {
            path.relative_to(self.folder): path.read_text()
            for path in self.folder.glob("reports/**/metrics.json")
        }


@pytest.fixture(scope="session")
def cloned(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("cloned"), git=True)
    project.repro()
    return project


@pytest.fixture(scope="session")
def moved(cloned, tmp_path_factory):
    """A copy of `cloned` in another place, after the command that repairs its MLflow store."""
    project = cloned.copied(tmp_path_factory.mktemp("moved") / "new place")
    project.repro("--force", "--single-item", "track")
    with closing(sqlite3.connect(project.folder / "mlflow.db")) as store:
        places = store.execute("SELECT artifact_uri FROM runs UNION SELECT source FROM model_versions")
        assert all(place.startswith(project.folder.as_uri()) for (place,) in places)
    return project


@pytest.fixture(scope="session")
def unzipped(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("unzipped copy"), git=False)
    project.repro()
    project.first_metrics = project.metrics()
    return project
