import shutil

import nbformat
import pytest
from nbclient import NotebookClient

from samples import ROOT

pytestmark = pytest.mark.pipeline


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_runs_to_its_last_answer(path, tmp_path):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    shutil.copy(ROOT / "params.yaml", tmp_path)
    (tmp_path / "notebooks").mkdir()
    book = NotebookClient(
        nbformat.read(path, 4), timeout=600, resources={"metadata": {"path": tmp_path / "notebooks"}}
    ).execute()
    assert book.cells[-1].outputs[-1].output_type == "execute_result"
