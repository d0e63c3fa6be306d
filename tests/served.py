"""A real `shearcast serve`, on a free port of this computer."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def served(home, *arguments):
    """Its address. `home` is its working folder and its scratch space."""
    command = [sys.executable, "-m", "shearcast", "serve", "--port", "0", *arguments]
    with subprocess.Popen(
        command, cwd=home, env=os.environ | {"TMPDIR": str(home)}, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            yield re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()
