"""Small models that are trained on simulated tests with columns of a user's own. None of the rows is a test result."""

import numpy as np
import pandas as pd

import shearcast
from samples import once
from simulated_tests import law, simulated

BEAM = {"bw_mm": 250, "d_mm": 400, "a_mm": 1600, "As_mm2": 2500, "fc_MPa": 40}
OWN = {"RCA": 50, "binder": "slag"}
SLOT, HEAT, CRACKING = "slot_mm", "Temperature", "Vcr (kN)"
"""A column that looks structural, one that no model covers, and a second result."""


def beam_tests(seed=0):
    tests, random = simulated(10, 6, seed, ("RCA", "binder"), 0.01, 0.01), np.random.default_rng(seed)
    slot, heat = random.uniform(5, 40, len(tests)).round(), random.uniform(200, 600, len(tests)).round()
    cracking = (0.6 * law(tests) * random.lognormal(0, 0.02, len(tests))).round(2)
    return tests.assign(**{SLOT: np.where(tests.index % 9, slot, np.nan), HEAT: heat, CRACKING: cracking})


def plain(tests, *kept):
    return tests.drop(columns=[name for name in (SLOT, HEAT, CRACKING) if name not in kept])


def mix_law(mixes):
    return 4 * (0.2 / mixes["w_c"]) ** 0.5 * mixes["straight_pct"] ** 0.6 * mixes["nano"] ** 0.2


def mix_tests(seed=0):
    random, count = np.random.default_rng(seed), 50
    ranges = {"w_c": (0.18, 0.3), "straight_pct": (1, 3), "nano": (1, 4)}
    mixes = pd.DataFrame({name: random.uniform(*ends, count).round(3) for name, ends in ranges.items()})
    strength = (mix_law(mixes) * random.lognormal(0, 0.02, count)).round(3)
    return mixes.assign(programme=[f"simulated {row % 10}" for row in range(count)], ft_MPa=strength)


def own_models(tmp_path_factory):
    """A folder with each of the models under its name."""

    def build(folder):
        tests = beam_tests()
        trainings = {
            "mine": (plain(tests), {"input": [*OWN]}),
            "hot": (plain(tests, SLOT, HEAT), {"input": [SLOT, HEAT], "columns": {"RCA": ""}}),
            "few": (plain(tests), {"inputs": ["fc_MPa", "a_d"], "columns": {"RCA": ""}}),
            "crack": (
                plain(tests, CRACKING).drop(columns="V_test_kN"),
                {"input": [*OWN], "target": CRACKING},
            ),
            "paste": (mix_tests(), {"inputs": ["w_c", "straight_pct", "nano"], "group": "programme"}),
        }
        for name, (rows, options) in trainings.items():
            training = shearcast.train(rows, learners="power_law", folds=3, repeats=1, name=name, **options)
            training.save(folder / name)

    return once(tmp_path_factory, "own_models", build)
