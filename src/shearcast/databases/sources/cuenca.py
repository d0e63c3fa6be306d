"""43 steel-fibre beams without stirrups, with measured residual strengths. Ten of them failed in flexure."""

from pathlib import Path

import pandas as pd

from shearcast.databases.kinds import SFRC
from shearcast.databases.source import BUILTIN, Source, read_builtin

CREDIT = (
    "Cuenca, Conforti, Minelli, Plizzari, Navarro-Gregori and Serna, Materials and Structures 51:11 (2018), "
    "Table 1, in part; figures as listed by github.com/1618Andela/FracHinge, model-transcribed and not checked "
    "against the paper"
)


def load(path: Path) -> pd.DataFrame:
    """The list names no programmes; its three blocks of row numbers stand for them."""
    rows = read_builtin(path).drop(columns="source_row")
    return rows.assign(programme="Cuenca " + rows["programme"], assumed="programme", reference="Cuenca 2018")


SOURCE = Source("cuenca2018", SFRC.name, CREDIT, BUILTIN / "cuenca2018.csv", load)
