"""A study's git repository, which DVC's experiments need and by which the study is handed on."""

import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from shearcast.core.log import log

STAND_IN = ("-c", "user.name=Shearcast", "-c", "user.email=shearcast@localhost")
"""The author of the first commit, if git does not know its user."""


def _run(study: Path, *command: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, cwd=study, capture_output=True, text=True, errors="replace")


def dvc(study: Path, *arguments: str | Path) -> None:
    _warn_of_failure(_run(study, sys.executable, "-m", "dvc", *arguments))


def _warn_of_failure(done: subprocess.CompletedProcess[str]) -> None:
    if done.returncode:
        log.warning("`%s` failed: %s", " ".join(map(str, done.args)), done.stderr.strip())


def _make(study: Path, files: Iterable[Path]) -> None:
    """With a first commit, which `dvc exp run` starts from."""
    author = STAND_IN if _run(study, "git", "var", "GIT_AUTHOR_IDENT").returncode else ()
    _warn_of_failure(_run(study, "git", "init"))
    _warn_of_failure(_run(study, "git", "--literal-pathspecs", "add", "--force", "--", *files))
    _warn_of_failure(_run(study, "git", *author, "commit", "--message", "Start the study"))
    log.info(
        "The study is now a git repository. Its first commit holds the settings and any tables of yours."
    )


def set_up(study: Path, files: Iterable[Path]) -> None:
    """Make a repository with these files in it, unless the study has one or is tracked in one."""
    local = study / ".dvc/config.local"
    told_no_git = local.exists() and "no_scm" in local.read_text(encoding="utf-8")
    if not shutil.which("git"):
        if not told_no_git:
            dvc(study, "config", "--local", "core.no_scm", "true")
        log.warning("git is not installed, which `dvc exp` needs. Once it is, run `shearcast upgrade`.")
        return
    if not (study / ".git").exists() and not _run(study, "git", "ls-files", "params.yaml").stdout:
        _make(study, files)
    if told_no_git:
        dvc(study, "config", "--local", "--unset", "core.no_scm")
        log.info("no_scm is taken out of .dvc/config.local, so that `dvc exp` works.")
