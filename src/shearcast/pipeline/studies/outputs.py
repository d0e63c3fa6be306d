"""Where a stage's results go: `metrics.json`, `runs.json`, `tables/` and `figures/` in one folder."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from shearcast.core.files import staged, write_json
from shearcast.core.parallel import in_parallel
from shearcast.core.runs import FILE, Run, stamped, write_runs
from shearcast.tables.files.writer import write_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REPORTS, MODELS = Path("reports"), Path("models")
SIMULATED_GIRDERS = Path("data/simulated/beams200.csv")
SURROGATE = MODELS / "surrogate" / "weights.npz"


@dataclass
class Outputs:
    root: Path
    """The scratch folder that stands for the study's root until the stage succeeds."""
    folder: Path
    metrics: dict[str, Any] = field(default_factory=dict)
    runs: list[Run] = field(default_factory=list)
    pending: list[bytes] = field(default_factory=list)
    models: list[Callable[[], object]] = field(default_factory=list)

    def later(self, write: Callable[..., object], *arguments: Any) -> None:
        """Leave a slow piece of writing to the end of the stage, where all of them share the cores.

        The arguments are taken as they are now, whatever becomes of them afterwards.
        """
        from shearcast.report.saving import pickled

        self.pending.append(pickled(partial(write, *arguments)))

    def model(self, save: Callable[..., object], folder: Path, *arguments: Any) -> None:
        """Store a model at the end of the stage, in this process, while the workers draw.

        The libraries that convert models take seconds to import, which each worker would repeat.
        """
        self.models.append(partial(save, self.root / folder, *arguments))

    def table(self, name: str, frame: pd.DataFrame) -> None:
        write_csv(frame, self.root / self.folder / "tables" / f"{name}.csv")

    def figure(self, name: str, figure: "Figure") -> str:
        """Save a figure as PNG and SVG, and give the path that the PNG will have."""
        from shearcast.report.saving import save_figure

        path = self.folder / "figures" / f"{name}.png"
        self.later(save_figure, figure, self.root / path)
        return path.as_posix()


def _write(job: bytes) -> None:
    pickle.loads(job)()


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    return float(f"{value:.6g}") if isinstance(value, float) else value


@contextmanager
def outputs(
    name: str, *others: Path, parts: tuple[str, ...] = ("tables", "figures", FILE)
) -> Iterator[Outputs]:
    """Outputs in `reports/<name>/`, and `others` from the study's root; all appear only if the block succeeds."""
    folder = REPORTS / name
    with staged(
        name.replace("/", "_"), *others, *(folder / part for part in (*parts, "metrics.json"))
    ) as root:
        for part in ("tables", "figures"):
            (root / folder / part).mkdir(parents=True)
        out = Outputs(root, folder)
        yield out
        in_parallel(_write, [[job] for job in out.pending], "", out.models)
        for path in (*others, folder / "tables", folder / "figures"):
            # DVC warns of an empty folder at every run.
            if (root / path).is_dir() and not any((root / path).iterdir()):
                (root / path / "empty.txt").write_text(
                    "This stage had no rows to work on.\n", encoding="utf-8"
                )
        write_runs(root / folder, stamped(out.runs))
        write_json(root / folder / "metrics.json", _rounded(out.metrics))
