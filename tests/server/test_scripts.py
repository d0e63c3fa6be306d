"""The page's scripts under the linter Biome."""

import shutil
import subprocess

import pytest

from shearcast.server.app import STATIC

RULES = (
    "correctness",
    "suspicious",
    "security",
    "correctness/noUnusedImports",
    "correctness/noUnusedVariables",
)


@pytest.mark.pipeline
def test_the_linter_passes_the_scripts_and_refuses_a_faulty_one(tmp_path):
    if not (npm := shutil.which("npm")):
        pytest.skip("needs Node and npm on the PATH")
    (tmp_path / "package.json").write_text("{}")
    subprocess.run([npm, "install", "--silent", "@biomejs/biome@1.9.4"], cwd=tmp_path, check=True)
    scripts = shutil.copytree(STATIC, tmp_path / "static", ignore=shutil.ignore_patterns("*.css", "*.html"))
    lint = [
        tmp_path / "node_modules/.bin/biome",
        "lint",
        "--error-on-warnings",
        *(f"--only={each}" for each in RULES),
        scripts,
    ]
    done = subprocess.run(lint, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    (scripts / "faulty.js").write_text("const unused = 1;\n")
    assert subprocess.run(lint, cwd=tmp_path, capture_output=True).returncode
