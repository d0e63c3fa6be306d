"""Where a stage stands in a whole `dvc repro`, which DVC itself does not say."""

SECONDS = {
    **{"code": 1, "ingest": 4, "xgboost": 42},
    **{"suite@rc": 58, "suite@deep": 5, "suite@sfrc": 25, "suite@rc_stirrups": 4, "suite@pc": 4},
    **{"tension": 15, "tension_variants": 28, "nonprestressed": 30, "own": 3},
    **{f"explain@{name}": 5 for name in ("xgboost", "rc", "deep", "sfrc", "rc_stirrups", "pc", "tension")},
    **{"simulate": 4, "compare": 3, "rc_codes": 8, "other_beams": 3, "guidelines": 4, "fe": 9},
    **{"uncertainty": 6, "reliability": 17, "surrogate": 5, "hybrid": 23, "calibration": 22, "composite": 19},
    **{"girder_size": 6, "next_tests": 4, "added": 3, "track": 24, "report": 7},
}
"""In the order in which they run; on two cores, with the built-in tests and the default budgets."""


def standing(stage: str) -> str:
    """Empty for a stage of the user's own."""
    if stage not in SECONDS:
        return ""
    place = list(SECONDS).index(stage)
    left = sum(list(SECONDS.values())[place:])
    time = f"{left / 60:.0f} min" if left > 90 else f"{left} s"
    return f"Stage {place + 1} of {len(SECONDS)}. If all the rest run, about {time} are left on two cores."
