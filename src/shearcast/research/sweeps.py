"""One beam with one or two inputs varied, and the real tests that lie near that path."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.notes import Kind, anywhere, of_kind
from shearcast.equations.equation import DEFAULTS, Level, Options
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.members.beams import Beams
from shearcast.members.units import Units
from shearcast.models.protocol import Choice, Model, chosen
from shearcast.prediction import evidence
from shearcast.prediction.beams import predict_table
from shearcast.prediction.reference_tests import with_tests
from shearcast.prediction.result import Predictor, rows_predictor
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.schema import plain_header
from shearcast.tables.table import Table, frame_sheet, parse

MOST_POINTS, NEAR = 100_000, 0.6
"""The second is a distance as `evidence.FAR` is."""


def steps(name: str, text: str) -> list[float]:
    """From `FROM:TO:COUNT`."""
    try:
        low, high, count = text.split(":")
        if (
            2 <= int(count) <= MOST_POINTS
            and np.isfinite(float(low) + float(high))
            and float(low) != float(high)
        ):
            return np.linspace(float(low), float(high), int(count)).round(10).tolist()
    except ValueError:
        pass
    raise InputError(f"{name}={text}: write FROM:TO:COUNT with at least two points, such as a_mm=900:2700:5")


@dataclass(frozen=True)
class Sweep:
    predictor: Predictor
    varied: list[str]

    @property
    def table(self) -> Table:
        """A row for each point."""
        return self.predictor.table

    @property
    def models(self) -> list[Model]:
        return self.predictor.models

    @cached_property
    def beams(self) -> Beams:
        return beams_with_mixes(self.table, self.predictor.rows, self.predictor.folder)

    def results(self, units: Units = "si") -> pd.DataFrame:
        return predict_table(
            self.table, self.models, self.predictor.options, self.predictor.folder, units=units
        )

    def curve(self, model: Model) -> pd.DataFrame:
        """The varied inputs, and in kN the model's `V`, `low` and `high`; with `untested`."""
        blocks = []
        for prediction in replace(self.predictor, models=[model]):
            capacity = prediction.results[0].capacity
            low, high = capacity.bounds or (capacity.V * np.nan,) * 2
            beyond = anywhere(of_kind(capacity.notes, Kind.OUTSIDE), len(capacity.V))
            untested = beyond if capacity.in_range is None else ~capacity.in_range
            points = self.table.shown.loc[prediction.rows.index, self.varied]
            blocks.append(
                points.assign(V=capacity.V / 1000, low=low / 1000, high=high / 1000, untested=untested)
            )
        return pd.concat(blocks)

    def nearby(self) -> pd.DataFrame:
        """Built-in tests near some point: that point's first varied input, and their stress on its web, as `V`."""
        from shearcast.databases.assemble import builtin
        from shearcast.databases.registry import BUILT_IN_KINDS
        from shearcast.databases.routing import in_shear

        rows = pd.concat([in_shear(builtin(kind).rows) for kind in BUILT_IN_KINDS], ignore_index=True)
        tests, points = (
            Beams.from_values(rows),
            np.unique(np.linspace(0, len(self.beams) - 1, 500).astype(int)),
        )
        path, test_positions = evidence.position(self.beams.take(points)), evidence.position(tests)
        x = self.table.shown.loc[self.table.sound.index, self.varied[0]].to_numpy(dtype=float)[points]
        order = np.argsort(x, kind="stable")
        if len(self.varied) == 1 and len(x) > 1:
            # Between the points too, so that a test stands where it belongs.
            between = np.linspace(x.min(), x.max(), 200)
            path, points, x = (
                np.column_stack([np.interp(between, x[order], axis[order]) for axis in path.T]),
                np.interp(between, x[order], points[order]).round().astype(int),
                between,
            )
        distances = np.linalg.norm(test_positions[:, None] - path, axis=2)
        closest, web = distances.argmin(axis=1), self.beams.bw * self.beams.d
        placed = rows.assign(
            x=x[closest], V=tests.V_test / (tests.bw * tests.d) * web[points[closest]] / 1000
        )
        inside = (x[closest] > x.min()) & (x[closest] < x.max())
        return placed[(distances.min(axis=1) < NEAR) & inside]


def swept(
    table: Table,
    vary: Mapping[str, Sequence[float]],
    names: Sequence[Choice] = (),
    options: Options = DEFAULTS,
    models: Path | None = None,
) -> Sweep:
    """`table` holds the one beam."""
    if len(table.values) != 1 or not 1 <= len(vary) <= 2:
        raise InputError("a sweep takes one beam, and varies one or two of its inputs")
    if np.prod([len(values) for values in vary.values()]) > MOST_POINTS:
        raise InputError(f"a sweep has {MOST_POINTS:,} points at most")
    cells = table.shown.rename(columns=table.meanings).drop(
        columns=[header for header in table.unread if table.sheet.reading.meaning(header) == ""]
    )
    for name in vary:
        if (
            not (spelling := BEAM.spellings.get(plain_header(name)))
            or spelling[0].is_text
            or spelling[0].result
        ):
            raise InputError(
                f"there is no input {name!r} to vary; docs/tables.md lists the names, each with its unit"
            )
        target = next(
            (ratio.target for ratio in BEAM.ratios if ratio.column == spelling[0]), spelling[0].name
        )
        rivals = (
            {target, *BEAM.standing_in_for(target)}
            if target in {column.name for column in BEAM.columns}
            else {target}
        )
        cells = cells.drop(columns=[header for header in cells if BEAM.named([header]) & rivals])
    grid = pd.MultiIndex.from_product(list(vary.values()), names=list(vary)).to_frame(index=False)
    points = parse(
        frame_sheet(grid.merge(cells, how="cross"), "the sweep", {name: name for name in vary}), BEAM
    )
    if points.sound.empty:
        table.refuse_problems()
        points.refuse_problems()
    return Sweep(rows_predictor(points, points.sound, names, options, models), list(vary))


def sweep(
    beam: pd.DataFrame | Mapping[str, object],
    vary: Mapping[str, Sequence[float]],
    model: Choice | Sequence[Choice] = (),
    *,
    level: Level = "mean",
    models: str | Path | None = None,
    units: Units = "si",
    like: pd.DataFrame | str | Path | None = None,
) -> pd.DataFrame:
    """What `predict` gives for each point of the grid in `vary`, such as `{"a_mm": [900, 1800, 2700]}`."""
    table = parse(frame_sheet(beam if isinstance(beam, pd.DataFrame) else pd.DataFrame([beam])), BEAM)
    return (
        swept(table, vary, chosen(model), with_tests(Options(level), like), Path(models) if models else None)
        .results(units)
        .reset_index(drop=True)
    )
