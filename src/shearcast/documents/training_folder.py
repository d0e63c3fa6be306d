"""The folder of `train`: the model, and figures, tables and citations for a paper."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from shearcast.core.parallel import in_parallel
from shearcast.documents import journal
from shearcast.documents.evaluation_page import MOST_POINTS, PAGE, points_of
from shearcast.documents.templating import templates
from shearcast.documents.training_figures import PaperFigure, paper_figures_of
from shearcast.documents.training_tables import paper_tables
from shearcast.equations.registry import EQUATIONS
from shearcast.learn.training.estimators import library_of
from shearcast.research.training_result import Training
from shearcast.tables.files.writer import write_table

LONGEST_NAME = 60
"""Of a file, in letters that may take four bytes each."""


def _sources(training: Training) -> dict[str, str]:
    sources = {training.name: f"{training.model.title}, {training.model.source}"}
    for name, member in training.comparison.members.items():
        library = library_of(member.estimator)
        version = getattr(sys.modules.get(library), "__version__", "")
        sources[name] = f"{type(member.estimator).__name__} of {library} {version}".strip()
    compared = [
        *training.scores["model"],
        *training.partly_covered["model"],
        *training.model.card["corrects"],
    ]
    return sources | {name: EQUATIONS[name].source for name in compared if name in EQUATIONS}


def _file_names(names: Iterable[str]) -> list[str]:
    """Two headers may differ only in case, or in signs that a file's name cannot have."""
    files: dict[str, str] = {}
    for place, name in enumerate(names, 1):
        file = journal.file_name(name[:LONGEST_NAME])
        while file.casefold() in files:
            file += f"_{place}"
        files[file.casefold()] = file
    return list(files.values())


def _saved(folder: Path, file: str, drawn: PaperFigure) -> dict[str, Any]:
    """Gives what the page needs of it."""
    width = drawn.figure.get_figwidth()
    journal.save_figure(folder, file, drawn.figure, drawn.data, width)
    points = points_of(drawn.figure) if len(drawn.data) <= MOST_POINTS else ""
    return {
        "section": drawn.section,
        "file": file,
        "caption": drawn.caption,
        "width": width,
        "points": points,
    }


def _save_figures(training: Training, folder: Path) -> list[dict[str, Any]]:
    figures = paper_figures_of(training)
    files = _file_names(drawn.name for drawn in figures)
    jobs = [(folder.resolve(), file, drawn) for file, drawn in zip(files, figures, strict=True)]
    return in_parallel(_saved, jobs, "Figures")


def write_training(training: Training, folder: Path) -> None:
    training.write_model(folder)
    write_table(training.predictions, folder / "predictions.csv")
    (folder / "findings.txt").write_text("\n".join(training.findings) + "\n", encoding="utf-8")
    journal.save_citations(folder, _sources(training), training.tests.credits)
    tables = paper_tables(training)
    for table in tables:
        journal.save_table(folder, *table)
    page = templates().get_template("training.html")
    text = page.render(
        training=training,
        tables={table.name: table for table in tables},
        figures=_save_figures(training, folder),
    )
    (folder / PAGE).write_text(text, encoding="utf-8")
