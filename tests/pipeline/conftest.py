import os
import re
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
import venv
from contextlib import closing
from pathlib import Path

import pytest

from samples import ROOT, once, small_params

PARTS = (
    "requirements-predict.txt",
    "src",
    "pipelines",
    "dvc.yaml",
    ".dvc/config",
    ".dvc/.gitignore",
    ".dvcignore",
    ".gitignore",
)
KEPT_FOLDERS = ("data/external/README.md", "data/listed/README.md", "data/designs.csv")

# Python imports this at start-up, so a stage that reached for the network would fail before sending anything.
# It also lists the files that each stage reads.
GUARD = """
import os
import sys
import sysconfig
import venv

opened = os.open({opened!r}, os.O_WRONLY | os.O_APPEND | os.O_CREAT)

def refuse(event, arguments):
    if event == "open" and "DVC_STAGE" in os.environ and isinstance(arguments[0], (str, os.PathLike)):
        if not arguments[2] & (os.O_WRONLY | os.O_RDWR):
            os.write(opened, f"{{os.environ['DVC_STAGE']}}\\t{{os.path.abspath(arguments[0])}}\\n".encode())
    if event == "socket.connect" and isinstance(arguments[1], tuple) and arguments[1][0] != "127.0.0.1":
        open({log!r}, "a").write(repr(arguments[1]))
        raise OSError("no network")
    if event == "socket.getaddrinfo" and arguments[0] not in ("127.0.0.1", "localhost", None):
        open({log!r}, "a").write(repr(arguments[0]))
        raise OSError("no network")

sys.addaudithook(refuse)
"""


class Project:
    """A study's folder, in which commands run under the guard."""

    def __init__(self, folder):
        self.folder = folder
        guard = folder.parent / f"{folder.name}_guard"
        self.network_log, self.opened_log = guard / "network.log", guard / "opened.log"
        if not guard.exists():
            guard.mkdir(parents=True)
            (guard / "sitecustomize.py").write_text(
                GUARD.format(log=str(self.network_log), opened=str(self.opened_log))
            )
        self.environment = {
            name: value for name, value in os.environ.items() if name != "SHEARCAST_DATA_MIRROR"
        } | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(guard),
        }

    def clone(self):
        """Fill the folder with the checkout, at small budgets."""
        for name in (*PARTS, *KEPT_FOLDERS):
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, self.folder / name)
        self.set({})
        self.run("git", "init", "-q")
        self.run("git", "add", "-A")

    def copied(self, folder, python_path=None):
        # Another worker may be running DVC in the original, whose scratch files come and go.
        scratch = shutil.ignore_patterns("tmp", "dvc_plots")
        project = Project(shutil.copytree(self.folder, folder, ignore=scratch))
        if python_path:
            project.environment["PYTHONPATH"] = str(python_path)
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
        """The stages that ran, but for the one that always does."""
        return set(re.findall(r"Running stage '([^/']+)'", self.run("dvc", "repro", *arguments))) - {"code"}

    def lend(self, study):
        """Give a new study this one's results, so that only the stages under test need run there."""
        for name in ("data/processed", "data/simulated", "models", "reports", ".campaigns", ".code"):
            shutil.copytree(self.folder / name, study / name, dirs_exist_ok=True)

    def metrics(self):
        return {
            path.relative_to(self.folder): path.read_text()
            for path in self.folder.glob("reports/**/metrics.json")
        }


@pytest.fixture(scope="session")
def cloned(tmp_path_factory):
    """A clone after its first run. It is the one cold run of the tests."""

    def run(folder):
        project = Project(folder / "clone")
        project.clone()
        project.repro()

    return Project(once(tmp_path_factory, "cloned", run) / "clone")


@pytest.fixture(scope="session")
def moved(cloned, tmp_path_factory):
    """A copy of `cloned` in another place, after a run with nothing to do, which repairs its MLflow store."""
    project = cloned.copied(tmp_path_factory.mktemp("moved") / "new place")
    assert not project.repro()
    with closing(sqlite3.connect(project.folder / "mlflow.db")) as store:
        places = store.execute("SELECT artifact_uri FROM runs UNION SELECT source FROM model_versions")
        assert all(place.startswith(project.folder.as_uri()) for (place,) in places)
    return project


@pytest.fixture(scope="session")
def unzipped(cloned, tmp_path_factory):
    """A copy without git, to change. It runs its own copy of the package."""
    project = cloned.copied(tmp_path_factory.mktemp("unzipped") / "a copy")
    project.environment["PYTHONPATH"] += os.pathsep + str(project.folder / "src")
    shutil.rmtree(project.folder / ".git")
    shutil.copy(ROOT / "bootstrap.py", project.folder)
    project.run("python", "-c", "import bootstrap; bootstrap.match_dvc_to_git()")
    return project


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Another environment, with the package as a wheel. Its libraries are this one's, to spare installing them."""
    folder = tmp_path_factory.mktemp("new user")
    venv.create(folder / "env", symlinks=True)
    pip = [sys.executable, "-m", "pip", "--quiet"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT], check=True)
    python = folder / "env/bin/python"
    subprocess.run([*pip, "--python", python, "install", "--no-deps", *folder.glob("*.whl")], check=True)
    packages = next(folder.glob("env/lib/*/site-packages"))
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    return folder / "env"
