"""The suite of learners on one kind of beam, if there are enough such beams."""

import sys

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.params import Suite, Unseen, load
from shearcast.databases.kinds import RC, SUITES
from shearcast.learn.scoring.evaluate import check_size
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, REPORTS, Outputs, outputs
from shearcast.tables.files.writer import write_csv

FEWEST_PROGRAMMES = 3
TIMES = "times.csv"
"""It differs from run to run, so it stands apart from the tables that later stages depend on."""


def _trained(out: Outputs, name: str, settings: Suite, unseen: Unseen) -> dict[str, float]:
    out.metrics["rows"] = 0
    if name != RC.name and databases.read_database(name).empty:
        return {}
    data = databases.dataset(name)
    try:
        check_size(data, FEWEST_PROGRAMMES)
    except InputError as error:
        if name == RC.name:
            raise
        # A few added tests must not stop the study; the recommended model still learns from them.
        out.metrics["skipped"] = f"{error}."
        print(f"No learner is trained on these alone: {error}", file=sys.stderr)
        return {}
    from shearcast.pipeline.studies.rc import ranking

    return ranking.train(out, data, settings, unseen)


def run(name: str, unseen: Unseen) -> None:
    if name not in SUITES:
        raise InputError(f"there is no suite {name!r}; choose from {', '.join(SUITES)}")
    settings = load(Suite, name)
    with outputs(name, MODELS / name, REPORTS / name / TIMES, headlines="registered") as out:
        (out.root / MODELS / name).mkdir(parents=True)
        seconds = pd.DataFrame(_trained(out, name, settings, unseen).items(), columns=["model", "seconds"])
        write_csv(seconds.round(4), out.root / out.folder / TIMES)
