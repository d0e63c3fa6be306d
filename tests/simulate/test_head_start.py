import shutil
import subprocess
import sys
import time

import psutil
import pytest
from simulate.test_campaign import stored

from samples import ROOT
from shearcast.simulate import head_start

STAGE = "from shearcast.simulate import head_start; print(getattr(head_start.start(), 'pid', ''), flush=True)"
DVC = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {STAGE!r}]); sys.stdin.read()"


@pytest.fixture
def study(tmp_path):
    shutil.copy(ROOT / "params.yaml", tmp_path)
    (tmp_path / "dvc.py").write_text(DVC)
    return tmp_path


def dvc(study):
    return subprocess.Popen(
        [sys.executable, "dvc.py"], cwd=study, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )


def test_the_helper_yields_to_all_other_work_and_ends_with_dvc_even_if_that_is_killed(study):
    with dvc(study) as running:
        helper = psutil.Process(int(running.stdout.readline()))
        while helper.nice() == psutil.Process().nice():
            time.sleep(0.05)
        running.kill()
    while helper.is_running() and helper.status() != psutil.STATUS_ZOMBIE:
        time.sleep(0.05)
    assert stored(study / ".campaigns/analyses.db") < 1000
    assert (study / head_start.RECORD).exists()


def test_there_is_none_where_the_user_has_said_how_many_cores_to_take(study):
    settings = study / "params.yaml"
    settings.write_text(settings.read_text(encoding="utf-8").replace("workers: null", "workers: 1"), "utf-8")
    with dvc(study) as running:
        assert running.stdout.readline().strip() == b""
    assert (study / head_start.RECORD).exists()
