"""`fit` with its unseen scores against `evaluate`, on 1,000 made-up tests."""

import sys
from importlib import import_module
from pathlib import Path
from timeit import repeat

import shearcast
from shearcast.core.log import quiet

sys.path[:0] = [str(Path(__file__).parent.parent / folder) for folder in ("tests", "tests/own")]
FORMULA, made_up = (getattr(import_module("test_fit"), name) for name in ("FORMULA", "made_up"))
tests = made_up(100, 10, 0)
with quiet():
    calls = lambda: shearcast.fit(tests, FORMULA).scores, lambda: shearcast.evaluate(tests)
    fitting, scoring = (min(repeat(call, number=1, repeat=3)) for call in calls)
print(f"fit takes {fitting / scoring:.2f} times what evaluate does")
