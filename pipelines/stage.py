"""`python pipelines/stage.py NAME` is `shearcast stage NAME`, as a script for a debugger or a profiler."""

import runpy
import sys

if __name__ == "__main__":
    sys.argv.insert(1, "stage")
    runpy.run_module("shearcast", run_name="__main__")
