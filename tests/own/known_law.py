"""Made-up tests from a known law."""

import numpy as np
import pandas as pd

FORMULA = "k * fc_MPa**p * (a_mm/d_mm)**q * bw_mm * d_mm / 1000"


def made_up(programmes, size, seed):
    random, count = np.random.default_rng(seed), programmes * size
    group = np.repeat(np.arange(programmes), size)
    d, a_d, fc = random.uniform(200, 700, count), random.uniform(2.5, 6, count), random.uniform(25, 70, count)
    error = random.normal(0, 0.12, programmes)[group] + random.normal(0, 0.08, count)
    V = 0.5 * fc**0.4 * a_d**-0.5 * 0.2 * d * np.exp(error)
    sizes = {"bw_mm": 200, "d_mm": d, "a_mm": a_d * d, "As_mm2": 6 * d, "fc_MPa": fc, "V_test_kN": V}
    return pd.DataFrame(
        {"id": [f"B{at}" for at in range(count)], "programme": [f"made up {at}" for at in group], **sizes}
    )


def with_rca(programmes=8, size=8, seed=0, header="RCA (%)"):
    """Each percent of recycled aggregate takes 0.3% of the strength."""
    tests = made_up(programmes, size, seed)
    rca = np.random.default_rng(seed + 100).choice([0.0, 30, 50, 100], len(tests))
    return tests.assign(V_test_kN=tests["V_test_kN"] * (1 - 0.003 * rca), **{header: rca})
