"""A stage's workers, each case in a process of its own."""

import os
import signal
import subprocess
import sys

import pytest
from joblib import cpu_count

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or cpu_count() < 2, reason="needs two cores and signals"
)

SCRIPT = """
import os, signal, time
from shearcast.pipeline.stage import _tune_process
_tune_process()
from threadpoolctl import threadpool_info
from shearcast.core.errors import InputError, exit_on_bad_input
from shearcast.core.parallel import in_parallel

signal.signal(signal.SIGINT, signal.default_int_handler)

def work(number):
    import scipy.linalg  # It brings a thread pool of its own.
    {work}

with exit_on_bad_input():
    print(in_parallel(work, [[number] for number in range(6)], ""))
"""


def start(work):
    command = [sys.executable, "-c", SCRIPT.format(work=work)]
    return subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    )


def test_results_keep_their_order_and_each_worker_has_one_thread():
    work = "time.sleep(0.2 * (number == 0)); return number * max(p['num_threads'] for p in threadpool_info())"
    assert start(work).communicate(timeout=120)[0] == "[0, 1, 2, 3, 4, 5]\n"


def test_bad_input_in_a_worker_ends_in_its_one_message():
    stage = start("raise InputError('fc_MPa is missing')")
    message = stage.communicate(timeout=120)[1]
    assert stage.returncode
    assert "fc_MPa is missing" in message
    assert "Traceback" not in message


def test_a_worker_that_dies_fails_the_stage():
    stage = start("os._exit(9)")
    assert "unexpectedly terminated" in stage.communicate(timeout=120)[1]
    assert stage.returncode


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_stage_leaves_no_worker(stop):
    stage = start("os.write(1, b'%d\\n' % os.getpid()); time.sleep(3600)")
    try:
        workers = [int(stage.stdout.readline()) for _ in range(2)]
        assert stage.pid not in workers
        stage.send_signal(stop)
        # The pipes close only when the workers, which share them, have ended too.
        stage.communicate(timeout=60)
    except BaseException:
        os.killpg(stage.pid, signal.SIGKILL)
        raise
    assert stage.returncode
