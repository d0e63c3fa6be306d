"""Simulated beam tests, from a known law. None is a test result."""

import numpy as np
import pandas as pd

BINDERS = {"opc": 1.0, "slag": 1.2, "fly ash": 0.85}


def law(beams):
    """In kN: a power law, times the effects of the columns RCA and binder where the table has them."""
    a_d, ratio = beams["a_mm"] / beams["d_mm"], beams["As_mm2"] / beams["bw_mm"] / beams["d_mm"]
    stress = 0.6 * beams["fc_MPa"] ** 0.4 * (100 * ratio) ** 0.3 * a_d**-0.5 * (beams["d_mm"] / 300) ** -0.2
    recycled = 1 - 0.003 * beams.get("RCA", 0)
    binder = beams["binder"].map(BINDERS) if "binder" in beams else 1
    return stress * recycled * binder * beams["bw_mm"] * beams["d_mm"] / 1000


def simulated(programmes=12, size=6, seed=0, extra=(), between=0.08, within=0.06):
    """Slender beams without stirrups. `extra` names RCA, binder or both; the last two are the scatter."""
    random, count = np.random.default_rng(seed), programmes * size
    group = np.repeat(np.arange(programmes), size)
    bw, d = random.uniform(150, 350, count).round(), random.uniform(200, 700, count).round()
    beams = pd.DataFrame(
        {
            "id": [f"S{row}" for row in range(count)],
            "programme": [f"simulated {number}" for number in group],
            "bw_mm": bw,
            "d_mm": d,
            "a_mm": (d * random.uniform(2.8, 6, count)).round(),
            "As_mm2": (bw * d * random.uniform(0.015, 0.035, count)).round(),
            "fc_MPa": random.uniform(25, 70, count).round(1),
        }
    )
    columns = {
        "RCA": random.choice([0.0, 25, 50, 75, 100], count),
        "binder": random.choice([*BINDERS], count),
    }
    beams = beams.assign(**{name: columns[name] for name in extra})
    error = random.normal(0, between, programmes)[group] + random.normal(0, within, count)
    return beams.assign(V_test_kN=(law(beams) * np.exp(error)).round(2))
