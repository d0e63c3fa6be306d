"""A fitted estimator is kept as a trained model is: as an ONNX file with its card."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import pandas as pd

from shearcast.core.array_api import Columns
from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.learn.dataset import Dataset
from shearcast.learn.own.fitting import Fitting, Sample
from shearcast.learn.own.laws import Estimated
from shearcast.learn.scoring.metrics import scores
from shearcast.learn.storage import checking
from shearcast.learn.storage.cards import training_entry
from shearcast.learn.training import keeping
from shearcast.learn.training.model import Learned
from shearcast.learn.training.problem import SHEAR, WEB


@dataclass(frozen=True)
class _ByHeaders:
    """The law as a card gives it its inputs: the user's own columns go by their headers."""

    law: Estimated
    headers: Mapping[str, str]

    def predict(self, X: pd.DataFrame) -> FloatArray:
        return self.law.predict(X.rename(columns={header: name for name, header in self.headers.items()}))

    def traced(self, xp: Any, x: Columns) -> Any:
        from shearcast.learn.storage.estimators import traced

        inputs = xp.stack([x[self.headers.get(name, name)] for name in self.law.inputs], axis=1)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "X does not have valid feature names")
            stress = xp.exp(traced(self.law.estimator, inputs)[:, 0])
        return stress * x["bw_mm"] * x["d_mm"] / 1000


def _columns(law: Estimated) -> list[str]:
    return list(dict.fromkeys([*WEB, *law.inputs]))


def refuse_unstorable(law: Estimated, sample: Sample) -> None:
    """Try it on a few tests, so that no fit ends with nothing to keep."""
    few, trial = sample.of(checking.some_rows(len(sample.V), keeping.TRIAL_ROWS)), None
    # It may need more tests than these. If it cannot be fitted at all, the fit says so.
    with suppress(InputError):
        trial = law.fit(few.X, few.V, few.groups)
    if trial:
        keeping.checked_graph(law.kind, _ByHeaders(trial, sample.headers), few.problem(_columns(law)).X)


def as_learned(fitting: Fitting, law: Estimated, credits: Mapping[str, str]) -> Learned:
    """`law` is that of the fitting's model."""
    model, sample = fitting.model, fitting.sample
    problem, by_protocol = sample.problem(_columns(law)), {"fitted": fitting.fitted, "unseen": fitting.unseen}
    data = Dataset(", ".join(credits), problem.X, sample.tests[[SHEAR]], sample.tests)
    about = {
        "title": f"The estimator {law.kind}",
        "source": model.source,
        "of": "beams",
        "corrects": [],
        "also_tested": model.also_tested,
        "interval": {"low": 1 / model.factor, "high": model.factor},
        "scores": {
            protocol: scores(sample.V, V[sample.X.index])
            for protocol, V in by_protocol.items()
            if V is not None
        },
        "settings": {
            "served": law.kind,
            law.kind: {"estimator": law.estimator, **keeping.plain_settings(law.estimator)},
        },
        "training_data": training_entry(data, dict(credits)),
    }
    return keeping.as_learned(model.name, problem, _ByHeaders(law, sample.headers), problem.X, about)
