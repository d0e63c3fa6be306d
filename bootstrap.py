"""Set Shearcast up in .venv with the locked versions, then run it.

python bootstrap.py              rebuild everything with `dvc repro`
python bootstrap.py test [ARGS]  run the tests; ARGS go to pytest
python bootstrap.py ui [ARGS]    open MLflow, with a link to each study's comparison
python bootstrap.py ship         rebuild, then update the packaged models and the figures in the docs
python bootstrap.py setup        only install
"""

import compileall
import hashlib
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)
CPU_TORCH = "https://download.pytorch.org/whl/cpu"
COMMANDS = {
    "repro": ["dvc", "repro"],
    "test": ["pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"],
    "ui": ["shearcast", "ui"],
    "ship": ["dvc", "repro"],
    "setup": [],
}


def run(*module_and_arguments: str, quiet: bool = False) -> int:
    """Run a module as an activated environment would, with telemetry off."""
    environment = {
        **os.environ,
        "PATH": f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}",
        "VIRTUAL_ENV": str(VENV),
        "DVC_NO_ANALYTICS": "1",
        "MLFLOW_DISABLE_TELEMETRY": "true",
    }
    output = subprocess.DEVNULL if quiet else None
    command = [str(PYTHON), "-m", *module_and_arguments]
    return subprocess.call(command, cwd=ROOT, env=environment, stdout=output, stderr=output)


def prefer_cpu_torch() -> None:
    """On Linux the usual torch brings gigabytes of CUDA libraries, which Shearcast never uses."""
    lines = (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines()
    wanted = next(line for line in lines if line.startswith("torch==")) + "+cpu"
    # First from where pip is set to look, and then from PyTorch's own index.
    for source in ([], ["--index-url", CPU_TORCH, "--retries", "1", "--timeout", "20"]):
        if run("pip", "install", "--no-deps", *source, wanted, quiet=True) == 0:
            return
    print("No CPU build of torch could be had, so pip takes the usual, larger one.", file=sys.stderr)


def install() -> None:
    """Install unless this folder already has these versions; an interrupted install starts again."""
    stamp = VENV / "installed.txt"
    pins = (ROOT / "requirements.lock").read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    wanted = f"{ROOT}\n{hashlib.sha256(pins).hexdigest()}"
    found = stamp.read_text(encoding="utf-8") if stamp.exists() and PYTHON.exists() else ""
    if found == wanted:
        return
    print("Installing the locked versions into .venv; this takes a few minutes, once.", file=sys.stderr)
    # An environment holds absolute paths, so one that was moved here is made anew.
    if not found.startswith(f"{ROOT}\n"):
        try:
            venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
        except subprocess.CalledProcessError:
            sys.exit("Could not create .venv. On Debian or Ubuntu, install the package python3-venv.")
    if sys.platform == "linux":
        prefer_cpu_torch()
    if run("pip", "install", "--constraint", "requirements.lock", "--editable", ".[dev]"):
        sys.exit("pip failed; its message is above. Run this command again once that is mended.")
    stamp.write_text(wanted, encoding="utf-8")


def match_dvc_to_git() -> None:
    """DVC refuses to run without git unless told so, and a downloaded zip has no .git."""
    local = ROOT / ".dvc" / "config.local"
    told = local.exists() and "no_scm" in local.read_text(encoding="utf-8")
    has_git = (ROOT / ".git").exists()
    if not has_git and not told:
        with local.open("a", encoding="utf-8") as file:
            file.write("[core]\n    no_scm = true\n")
    elif has_git and told:
        run("dvc", "config", "--local", "--unset", "core.no_scm")


def main(arguments: list[str]) -> int:
    name, *rest = arguments or ["repro"]
    if name not in COMMANDS:
        print(__doc__)
        return 0 if name in ("-h", "--help") else 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"Shearcast needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if sys.platform == "darwin" and platform.machine() == "x86_64":
        sys.exit(
            "torch and numba are no longer built for Intel Macs. docs/install.md has a light installation."
        )
    install()
    # As pip does for a wheel. Where Python may not write these files itself, each start would compile anew.
    compileall.compile_dir(ROOT / "src", quiet=2)
    match_dvc_to_git()
    status = run(*COMMANDS[name], *rest) if COMMANDS[name] else 0
    if name == "ship" and status == 0:
        status = run("shearcast.pipeline.studies.shipping") or run("docs.render")
    if name == "repro" and status == 0:
        print(f"Done. Open {ROOT / 'reports' / 'index.html'}", file=sys.stderr)
    return status


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
