"""Where a stage stands in a whole `dvc repro`, which DVC itself does not say."""

from contextlib import suppress
from pathlib import Path

from shearcast.core.files import read_json, write_json

SECONDS = {
    **{"code": 1, "ingest": 2, "xgboost": 22},
    **{"suite@rc": 31, "suite@deep": 1, "suite@sfrc": 16, "suite@rc_stirrups": 1, "suite@pc": 1},
    **{"tension": 11, "tension_variants": 27, "nonprestressed": 25, "own": 1},
    **{"explain@xgboost": 3, "explain@rc": 4, "explain@deep": 1, "explain@sfrc": 3},
    **{"explain@rc_stirrups": 1, "explain@pc": 1, "explain@tension": 8},
    **{"simulate": 2, "compare": 2, "rc_codes": 7, "other_beams": 2, "guidelines": 2, "fe": 6},
    **{"uncertainty": 4, "reliability": 8, "surrogate": 4, "hybrid": 12, "calibration": 9, "composite": 9},
    **{"girder_size": 3, "next_tests": 2, "added": 2, "track": 17, "report": 1},
}
"""In the order in which they run; on two cores, with the built-in tests and the default budgets."""
BETWEEN = 0.7
"""What DVC takes from one stage to the next."""
TAKEN = Path(".dvc/tmp/stage_seconds.json")
"""What each stage took when it last ran in this study."""


def _taken() -> dict[str, float]:
    try:
        return {name: float(seconds) for name, seconds in read_json(TAKEN).items() if name in SECONDS}
    except (OSError, ValueError, TypeError, AttributeError):
        return {}


def record(stage: str, seconds: float) -> None:
    if stage in SECONDS:
        with suppress(OSError):
            write_json(TAKEN, _taken() | {stage: round(seconds, 1)})


def standing(stage: str) -> str:
    """Empty for a stage of the user's own. One that has never run is expected at the pace of those that have."""
    if stage not in SECONDS:
        return ""
    taken, place = _taken(), list(SECONDS).index(stage)
    pace = sum(taken.values()) / sum(SECONDS[name] for name in taken) if taken else 1.0
    left = sum(taken.get(name, pace * SECONDS[name]) + BETWEEN for name in list(SECONDS)[place:])
    time = f"{left / 60:.0f} min" if left > 90 else f"{left:.0f} s"
    return f"Stage {place + 1} of {len(SECONDS)}. If all the rest run, about {time} are left."
