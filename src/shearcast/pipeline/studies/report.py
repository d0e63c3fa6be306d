"""The last stage: the report, and every stage's scores in one table."""

import pandas as pd

from shearcast.core.files import read_json
from shearcast.core.params import is_only
from shearcast.documents.study_report import write_report
from shearcast.pipeline.studies.outputs import METRICS, REPORTS
from shearcast.tables.files.writer import write_table


def run() -> None:
    scores = [
        (path.parent.relative_to(REPORTS).as_posix(), name, value)
        for path in sorted(REPORTS.rglob(METRICS))
        for name, value in pd.json_normalize(read_json(path)).iloc[0].items()
        if pd.api.types.is_number(value)
    ]
    write_table(pd.DataFrame(scores, columns=["folder", "score", "value"]), REPORTS / "scores.csv")
    write_report(REPORTS, is_only())
