"""AFGC, JSCE and ACI 544 on the UHPC tests, and every UHPC equation on the same beams."""

import numpy as np

from shearcast.equations.equation import Options
from shearcast.equations.registry import GIRDERS, GUIDELINES, NONPRESTRESSED
from shearcast.learn.scoring.metrics import scores
from shearcast.members.beams import Beams
from shearcast.members.gaps.tension import as_ross_estimates
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import outputs
from shearcast.report import figures, style


def run() -> None:
    data = databases.dataset("uhpc")
    beams, kind = as_ross_estimates(Beams.from_values(data.rows)), style.kinds(data.rows)
    mean = {each.name: each(beams).V / 1000 for each in (*GIRDERS, *NONPRESTRESSED, *GUIDELINES)}
    shared = np.isfinite(list(mean.values())).all(axis=0)
    stirrups = beams.rho_v > 0
    with outputs("guidelines") as out:
        out.metrics["equations"] = {
            name: {"all": scores(data.y, V), "shared": scores(data.y[shared], V[shared])}
            for name, V in mean.items()
        }
        pairs = {name: figures.Pairs(data.y, V, kind) for name, V in mean.items()}
        picture = out.figure("parity", figures.parity(pairs, columns=4))
        table = data.rows[records.TEST_COLUMNS].assign(**{f"V_{name}_kN": V for name, V in mean.items()})
        for guideline in GUIDELINES:
            found = out.metrics["equations"][guideline.name]
            design = guideline(beams, Options(level="design")).V / 1000
            printed = guideline(beams, Options(as_printed=True)).V / 1000
            table[f"V_{guideline.name}_design_kN"] = design
            for variant, V in (
                ("stirrups", mean[guideline.name]),
                ("stirrups_as_printed", printed),
                ("stirrups_design", design),
            ):
                found[variant] = scores(data.y[stirrups], V[stirrups])
            found["design"] = scores(data.y, design)
        out.table("predictions", table)
        out.runs = [
            records.equation_run("guidelines", name, found, data, [picture])
            for name, found in out.metrics["equations"].items()
        ]
