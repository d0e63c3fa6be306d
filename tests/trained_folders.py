"""Small models that are trained on made-up beams and mixes, for the tests of what is done with a trained folder."""

import numpy as np
import pandas as pd

import shearcast
from samples import once

OWN = 'RCA </script><b>"%"'
"""A header that is no name in any language."""
QUICK = {
    "power_law": None,
    "gaussian_process": None,
    "svm": None,
    "forest": {"settings": {"n_estimators": 5}},
    "xgboost": {"settings": {"n_estimators": 20}},
    "networks": {"settings": {"steps": 10}},
}


def made_up_beams(count=60, seed=0):
    """With a number, a category and a number with gaps of the user's own, and a second result."""
    random = np.random.default_rng(seed)
    d, bw, fc = (random.uniform(*ends, count).round() for ends in ((200, 600), (150, 350), (25, 60)))
    a_d, rho, share = (random.uniform(*ends, count).round(3) for ends in ((2.5, 4), (0.01, 0.03), (0, 100)))
    curing = random.choice(["Steam", "air", "<i>water</i>"], count)
    stress = (
        1.5 * (fc * rho) ** (1 / 3) * (300 / d) ** 0.2 * (1 - share / 400) * (1 + 0.2 * (curing == "air"))
    )
    V = stress * bw * d / 1000 * random.lognormal(0, 0.05, count)
    return pd.DataFrame(
        {
            "programme": [f"made up {row % 10}" for row in range(count)],
            **{"bw_mm": bw, "d_mm": d, "a_mm": a_d * d, "As_mm2": rho * bw * d, "fc_MPa": fc},
            **{OWN: share, "curing": curing},
            "chill": np.where(np.arange(count) % 7 == 3, np.nan, random.uniform(-20, 20, count).round()),
            "V_test_kN": V,
            "first_crack_kN": 0.5 * V * random.lognormal(0, 0.05, count),
        }
    )


def made_up_mixes(count=60, seed=0):
    random = np.random.default_rng(seed)
    w_c, fibres, silica = (random.uniform(*ends, count).round(3) for ends in ((0.18, 0.3), (1, 3), (0, 4)))
    return pd.DataFrame(
        {
            "programme": [f"made up {row % 10}" for row in range(count)],
            **{"w_c": w_c, "straight_pct": fibres, "straight_l_mm": 13, "straight_d_mm": 0.2, "nano": silica},
            "ft_MPa": (3 + 2 * fibres) * (0.2 / w_c) ** 0.5 * random.lognormal(silica / 40, 0.05),
        }
    )


KINDS = {
    "mine": (made_up_beams, {"input": [OWN, "curing", "chill"]}),
    "corrected": (made_up_beams, {"input": OWN, "corrects": "ec2_2004"}),
    "cracking": (made_up_beams, {"input": OWN, "target": "first_crack_kN"}),
    "tensile": (made_up_mixes, {"input": "nano", "group": "programme"}),
}


def training(name, learners="power_law"):
    tests, options = KINDS[name]
    return shearcast.train(tests(), learners=learners, folds=3, repeats=1, name=name, **options)


def new_rows(name, count=6):
    """Rows without results, with only those columns of the user's own that the model takes."""
    tests, options = KINDS[name]
    unused = {OWN, "curing", "chill"}.difference(np.atleast_1d(options["input"]))
    results = ["programme", "V_test_kN", "first_crack_kN", "ft_MPa"]
    return tests(count, seed=1).drop(columns=[*unused, *results], errors="ignore")


def trained_folders(tmp_path_factory):
    """A folder with each of `KINDS` under its name."""

    def build(folder):
        for name in KINDS:
            training(name).save(folder / name)

    return once(tmp_path_factory, "trained_folders", build)


def card_inputs(card, rows):
    """What a reader of the exported model works out for these beams or mixes."""
    if card["of"] == "beams":
        rows = rows.assign(
            a_d=rows["a_mm"] / rows["d_mm"],
            rho_w_pct=100 * rows["As_mm2"] / rows["bw_mm"] / rows["d_mm"],
            curing=rows["curing"].str.lower() if "curing" in rows else None,
        )
    else:
        rows = rows.assign(w_b=rows["w_c"], fibre_index=rows["straight_pct"] / 100 * 13 / 0.2)
    for code in card["corrects"]:
        beam = rows[["bw_mm", "d_mm", "a_mm", "As_mm2", "fc_MPa"]]
        rows[f"V_{code}_kN"] = shearcast.predict(beam, code)[f"V_{code}_kN"]
    names = [entry["name"] for entry in card["inputs"]]
    return rows[names + ["straight_pct"] * (card["of"] == "mixes")]
