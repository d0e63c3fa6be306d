"""Several models' predictions of the same tests, scored each on its own and ranked on the tests that they share."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from shearcast.core.arrays import FloatArray
from shearcast.learn.scoring import metrics

DEMERITS = {
    "extremely dangerous": (0.5, 10),
    "dangerous": (0.65, 5),
    "low safety": (0.85, 2),
    "appropriate": (1.3, 0),
    "conservative": (2.0, 1),
    "extremely conservative": (np.inf, 2),
}
"""Collins's (2001) classes of test/predicted, each with its upper end and its demerit points."""
FEWEST_FAIR = 5
OUTLYING = 2.5
"""Standard deviations of the ratio's logarithm, as estimated from its quartiles."""


def sharing(gives: pd.DataFrame) -> tuple[list[str], pd.Series]:
    """From whether each model gives a value for each test: the models to compare, and the tests that they share.

    A model is left out if the tests that it shares with the others are under half of those of the widest.
    """
    compared, rows = [], pd.Series(True, gives.index)
    for name in gives.sum().sort_values(ascending=False, kind="stable").index:
        if (rows & gives[name]).sum() >= max(gives.sum().max() / 2, 2):
            compared.append(name)
            rows = rows & gives[name]
    return compared, rows


def own_and_shared(
    test: FloatArray, predicted: Mapping[str, FloatArray]
) -> dict[str, dict[str, metrics.Scores]]:
    """Each model's scores on `all` its tests, and on the `shared` ones if it has enough of them; the best first."""
    compared, rows = sharing(pd.DataFrame(predicted).notna())
    found = {name: {"all": metrics.scores(test, V)} for name, V in predicted.items()}
    for name in compared:
        found[name]["shared"] = metrics.scores(test[rows], predicted[name][rows])
    return dict(sorted(found.items(), key=lambda each: each[1].get("shared", {"cov": np.inf})["cov"]))


@dataclass(frozen=True)
class Trial:
    quantity: str
    """The tested column, such as V_test_kN."""
    tests: pd.DataFrame
    """With `id`, `programme`, `flags` and the `quantity`."""
    predicted: pd.DataFrame
    """A column per model, NaN where it gives no value."""
    bounds: Mapping[str, tuple[pd.Series, pd.Series]] = field(default_factory=dict)
    """The 90% intervals of the models that have them."""
    informed: Collection[str] = ()
    """The models that learned from some of these tests."""

    def of(self, rows: pd.Series) -> "Trial":
        """The same for some of the tests, without the models that predict none of them."""
        predicted = self.predicted[rows].dropna(axis=1, how="all")
        bounds = {
            name: (low[rows], high[rows]) for name, (low, high) in self.bounds.items() if name in predicted
        }
        return Trial(self.quantity, self.tests[rows], predicted, bounds, self.informed)

    @property
    def ratios(self) -> pd.DataFrame:
        return self.predicted.rdiv(self.tests[self.quantity], axis=0)

    @property
    def fair(self) -> pd.Series:
        """The tests without a flag; or all of them, if that would leave too few to rank on."""
        plain = self.tests["flags"] == ""
        return plain | (plain.sum() < FEWEST_FAIR)

    def shared(self) -> tuple[list[str], pd.Series]:
        """The models that are ranked, and the fair tests that all of them predict.

        Where flagged tests have to count, a model that learned from them is not ranked.
        """
        gives = self.predicted.notna().where(self.fair, False, axis=0)
        if (self.tests.loc[self.fair, "flags"] != "").any():
            gives = gives.loc[:, ~gives.columns.isin(self.informed)]
        ranked, rows = sharing(gives)
        return ranked, rows & self.fair

    def _scores(self, name: str, rows: pd.Series) -> dict[str, float]:
        test, predicted = self.tests.loc[rows, self.quantity], self.predicted.loc[rows, name]
        found = metrics.scores(test.to_numpy(dtype=float), predicted.to_numpy(dtype=float))
        low, high = (end[rows] for end in self.bounds[name]) if name in self.bounds else (None, None)
        return {
            "n": len(test),
            "mean": (test / predicted).mean(),
            **{score: found[score] for score in ("cov", "r2")},
            "unsafe_pct": 100 * (predicted > test).mean(),
            "coverage": np.nan if low is None else test.between(low, high).mean(),
        }

    def scores(self) -> pd.DataFrame:
        """A row per model, the best first. The rank is by the COV on the shared tests."""
        ranked, shared = self.shared()
        lines, points = [], self.demerits()["points"]
        for name, values in self.predicted.items():
            line = {"model": name, **self._scores(name, values.notna()), "demerit_points": points[name]}
            together = self._scores(name, shared) if name in ranked else {}
            scores = ("n", "mean", "cov", "coverage")
            lines.append(line | {f"{score}_shared": together.get(score, np.nan) for score in scores})
        table = pd.DataFrame(lines)
        table["rank"] = table["cov_shared"].rank(method="min")
        whole = dict.fromkeys(["n_shared", "rank"], "Int64")
        return table.astype(whole).sort_values("rank", kind="stable", ignore_index=True)

    def demerits(self) -> pd.DataFrame:
        """For each model, the percentage of its tests in each class, and the sum of those times their points."""
        ends, points = zip(*DEMERITS.values(), strict=True)
        shares = pd.DataFrame(
            {
                name: 100
                * np.bincount(np.digitize(ratio.dropna(), ends[:-1]), minlength=len(ends))
                / ratio.count()
                for name, ratio in self.ratios.items()
            },
            index=list(DEMERITS),
        ).T
        return shares.assign(points=shares @ np.array(points))

    def by_programme(self) -> pd.DataFrame:
        """For each programme and model: the count, mean and COV of test/predicted."""
        groups = self.ratios.groupby(self.tests["programme"], sort=False)
        return pd.concat(
            {"n": groups.count(), "mean": groups.mean(), "cov": groups.std() / groups.mean()}, axis=1
        )

    def outliers(self, name: str) -> pd.Index:
        """The tests that a model misses dangerously, or by far more than it misses the others; the worst first."""
        ratio = self.ratios[name].dropna()
        logs = np.log(ratio[ratio > 0])
        gaps = (logs - logs.median()).abs()
        spread = max((logs.quantile(0.75) - logs.quantile(0.25)) / 1.349, 0.05)
        odd = (gaps > OUTLYING * spread) | (logs < np.log(DEMERITS["dangerous"][0]))
        return gaps[odd].sort_values(ascending=False, kind="stable").index
