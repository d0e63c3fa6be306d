"""The objects that answer when MLflow loads one of our models."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from mlflow.environment_variables import _MLFLOW_IS_IN_SERVING_ENVIRONMENT as IS_SERVED
from mlflow.exceptions import MlflowException

from shearcast.core.errors import InputError
from shearcast.core.log import quiet
from shearcast.learn.storage import store
from shearcast.learn.training import model as learned
from shearcast.materials.mixes import tension
from shearcast.pipeline.tracking import parsed_csv
from shearcast.prediction.beams import predict
from shearcast.tables.files.reader import ALL_UNREAD

IGNORE_UNREAD = "ignore_unread"
"""A parameter of every model that takes a table."""
COMMANDS: dict[str, Callable[..., pd.DataFrame]] = {"shearcast": predict, "shearcast_tension": tension}


class TrainedModel:
    """Takes the prepared inputs on its card."""

    def __init__(self, folder: Path) -> None:
        self.model = store.load(folder)

    def predict(self, model_input: pd.DataFrame, params: dict[str, Any] | None = None) -> pd.DataFrame:
        outputs = self.model.predict(model_input).reshape(len(model_input), -1)
        return pd.DataFrame(outputs, columns=self.model.outputs)


class TableModel:
    """Takes a user's own table, and answers as the command does.

    Its folder holds the models that the command uses, and may itself be one from `train`, which then answers alone.
    """

    def __init__(self, folder: Path) -> None:
        is_model = (folder / store.CARD).exists()
        command = partial(predict, model=learned.load(folder)) if is_model else COMMANDS[folder.name]
        self.command = partial(command, models=folder)

    def predict(self, model_input: Any, params: dict[str, Any] | None = None) -> pd.DataFrame:
        options = dict(params or {})
        columns = {ALL_UNREAD: ""} if options.pop(IGNORE_UNREAD, False) else {}
        answer = partial(self.command, columns=columns, **options)
        # `mlflow models serve` and `predict` make the same data frame of CSV as of JSON's `dataframe_records`.
        may_be_csv = isinstance(model_input, pd.DataFrame) and IS_SERVED.get()
        try:
            with quiet():
                return (
                    parsed_csv.answer_where_sure(model_input, answer)
                    if may_be_csv
                    else answer(_table(model_input))
                )
        except InputError as error:
            raise MlflowException.invalid_parameter_value(str(error)) from None


def _plain_values(record: dict[str, Any]) -> dict[str, Any]:
    """MLflow wraps each value of JSON's `inputs` in an array."""
    return {
        name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in record.items()
    }


def _table(model_input: Any) -> pd.DataFrame:
    """Of a data frame, a list of rows, one row, or a list for each column."""
    if isinstance(model_input, list) and all(isinstance(row, dict) for row in model_input):
        return pd.DataFrame([_plain_values(row) for row in model_input])
    if isinstance(model_input, dict):
        columns = _plain_values(model_input)
        is_one_row = all(np.ndim(value) == 0 for value in columns.values())
        return pd.DataFrame([columns] if is_one_row else columns)
    return pd.DataFrame(model_input)


def load(data_path: str) -> TrainedModel | TableModel:
    folder = Path(data_path)
    is_prepared = (folder / store.CARD).exists() and not learned.is_learned(store.read_card(folder))
    return TrainedModel(folder) if is_prepared else TableModel(folder)
