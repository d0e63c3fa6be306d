"""The equations, and the suite's model, on each kind of beam that has no stage of its own for them."""

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.databases.kinds import RC, SUITES
from shearcast.databases.registry import HELD_OUT
from shearcast.equations.registry import EQUATIONS, shear_by_each
from shearcast.learn.dataset import Dataset
from shearcast.learn.features import beam_dataset, slender
from shearcast.learn.scoring.trial import own_and_shared
from shearcast.members.beams import Beams
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import outputs
from shearcast.pipeline.studies.predictions import suite_model
from shearcast.report import figures, style

PICTURED = 6


def by_equations(rows: pd.DataFrame) -> dict[str, FloatArray]:
    """The shear in kN by each equation that is meant for at least half of these beams."""
    found = shear_by_each(Beams.from_values(rows))
    return {name: V / 1000 for name, V in found.items() if np.isfinite(V).mean() >= 0.5}


def run() -> None:
    with outputs("other_beams") as out:
        for name in (*(each for each in SUITES if each != RC.name), HELD_OUT):
            rows = databases.read_database(name)
            if len(rows) < 2:
                continue
            data: Dataset = beam_dataset(name, rows, slender)
            predicted = by_equations(rows) | suite_model(name, rows)
            out.metrics[name] = found = own_and_shared(data.y, predicted)
            out.table(
                name,
                rows[records.TEST_COLUMNS].assign(**{f"V_{model}_kN": V for model, V in predicted.items()}),
            )
            panels = {model: figures.Pairs(data.y, predicted[model], style.kinds(rows)) for model in found}
            picture = out.figure(name, figures.parity(dict(list(panels.items())[:PICTURED])))
            out.runs += [
                records.equation_run(name, model, scores, data, [picture])
                for model, scores in found.items()
                if model in EQUATIONS
            ]
