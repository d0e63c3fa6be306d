"""Analysing the surrogate's beams on a core that the earlier stages leave idle.

DVC runs one stage at a time, and each spends seconds on one core. A helper of the lowest priority uses the rest.
It only fills the campaign's store, so no result depends on it. It ends when `dvc` does, or when the surrogate's stage
overtakes it.
"""

import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import psutil

from shearcast import params

RECORD = Path(".campaigns/head_start.txt")
PAUSE = 0.2


def _dvc() -> psutil.Process | None:
    for parent in psutil.Process().parents():
        with suppress(psutil.Error):
            if any(Path(word).stem == "dvc" for word in parent.cmdline()[:4]):
                return parent
    return None


def start() -> subprocess.Popen[bytes] | None:
    """There is no helper outside `dvc`, or if params.yaml says where the analyses are to run."""
    RECORD.parent.mkdir(exist_ok=True)
    RECORD.write_text("DVC keeps this file to know that the stage head_start has run.\n", encoding="utf-8")
    where, dvc = params.load(params.Campaigns, "campaigns"), _dvc()
    if where.workers or where.scheduler or not dvc:
        return None
    return subprocess.Popen(
        [sys.executable, "-m", __name__, str(dvc.pid)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
    )


def _end_with(process: psutil.Process) -> None:
    with suppress(psutil.Error):
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(PAUSE)
    os._exit(0)


def _help(dvc: psutil.Process) -> None:
    threading.Thread(target=_end_with, args=[dvc], daemon=True).start()
    psutil.Process().nice(getattr(psutil, "IDLE_PRIORITY_CLASS", 19))
    if sys.platform == "linux":
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))

    from shearcast.fe.inputs import prepare
    from shearcast.simulate.campaign import Campaign
    from shearcast.simulate.designs import sample_designs
    from shearcast.tables.beams import Beams

    settings, ranges = params.load(params.Surrogate, "surrogate"), params.load(params.DesignRanges, "designs")
    beams = Beams.from_frame(sample_designs(ranges, settings.count, settings.seed))
    Campaign.of_study().run_ahead(prepare(beams))


if __name__ == "__main__":
    _help(psutil.Process(int(sys.argv[1])))
