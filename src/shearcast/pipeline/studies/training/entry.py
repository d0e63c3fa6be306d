"""One entry under `train` in params.yaml: what `shearcast train` does, as a stage."""

import pandas as pd

from shearcast.core import params
from shearcast.core.errors import InputError
from shearcast.documents.training_folder import write_training
from shearcast.pipeline.studies.data.databases import PROCESSED
from shearcast.pipeline.studies.outputs import MODELS, REPORTS, outputs
from shearcast.pipeline.studies.training import results, sources
from shearcast.pipeline.studies.training.settings import BEYOND_CODES, TRAIN, UNSEEN, checked_files, entries
from shearcast.research.training_result import Training
from shearcast.tables.files.writer import write_csv

PAPER = "paper"


def _tests_and_values(training: Training) -> pd.DataFrame:
    """The rows that were learned from, with the user's own columns, and each model's value as an unseen test."""
    tests, values = training.tests, results.first_repeat(training)
    beyond_codes = pd.Series(
        False if tests.beyond_codes is None else tests.beyond_codes.to_numpy(), tests.rows.index
    )
    values |= {code: training.by_codes[code] for code in training.partly_covered["model"]}
    return tests.rows.assign(**{BEYOND_CODES: beyond_codes}).join(pd.DataFrame(values).add_prefix(UNSEEN))


def run(name: str, ingest: params.Ingest) -> None:
    if name not in entries():
        raise InputError(f"{params.PARAMS} has no entry {name!r} under {TRAIN}")
    checked_files()
    folder = f"{TRAIN}/{name}"
    data, paper = PROCESSED / f"{folder}.csv", REPORTS / folder / PAPER
    with outputs(folder, MODELS / name, data, paper, headlines="registered") as out:
        for made in (MODELS / name, paper):
            (out.root / made).mkdir(parents=True)
        try:
            recipe, tests = sources.of_entry(entries()[name], ingest.tables)
            training = results.trained(out, name, recipe, tests, folder)
        except InputError as error:
            raise InputError(f"{params.PARAMS}, {TRAIN}.{name}: {error}") from None
        write_csv(_tests_and_values(training) if training else tests.rows, out.root / data)
        if training:
            write_training(training, out.root / paper)
