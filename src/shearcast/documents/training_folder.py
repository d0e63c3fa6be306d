"""The folder of `train`: the model, and figures, tables and citations for a paper."""

from pathlib import Path

from shearcast.documents import journal
from shearcast.research.training import Training
from shearcast.tables.files.writer import write_table


def write_training(training: Training, folder: Path) -> None:
    training.write_model(folder)
    write_table(training.predictions, folder / "predictions.csv")
    journal.save_table(folder, "scores", training.scores, "Test over prediction, on the same tests.")
