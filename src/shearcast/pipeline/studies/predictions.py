"""Reading what an earlier stage predicted, test by test."""

import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.core.files import read_json
from shearcast.databases.kinds import SUITES
from shearcast.pipeline.studies.data.databases import TEXT
from shearcast.pipeline.studies.outputs import METRICS, REPORTS


def _keys(rows: pd.DataFrame, results: list[str]) -> pd.MultiIndex:
    """Names can repeat, and so can results; the order among such rows is the same in every table."""
    keys = rows[results].astype(float).map("{:.9g}".format).assign(id=rows["id"].fillna(""))
    return pd.MultiIndex.from_frame(keys.assign(count=keys.groupby(list(keys)).cumcount()))


def predictions_for(tests: pd.DataFrame, folder: str, table: str = "predictions") -> pd.DataFrame:
    """The lines of `reports/<folder>/tables/<table>.csv` that are about `tests`, under the index of `tests`."""
    path = REPORTS / folder / "tables" / f"{table}.csv"
    stored = pd.read_csv(path, dtype=dict.fromkeys(TEXT, str), keep_default_na=False, na_values=[""])
    results = ["V_test_kN"] if "V_test_kN" in stored else ["ft_cr_MPa", "ft_MPa", "eps_t"]
    places = _keys(stored, results).get_indexer(_keys(tests, results))
    if (places < 0).any():
        raise InputError(f"{path} lacks the test {tests['id'].iloc[places.argmin()]}; run `dvc repro`")
    return stored.iloc[places].set_axis(tests.index)


def suite_model(database: str, tests: pd.DataFrame) -> dict[str, FloatArray]:
    """The served model's shear in kN on unseen programmes, in the first repeat; nothing if there is no such model."""
    if database not in SUITES or not read_json(REPORTS / database / METRICS)["rows"]:
        return {}
    return {database: predictions_for(tests, database)[f"{database}_unseen_V_kN"].to_numpy()}
