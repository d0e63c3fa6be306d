"""A figure as files: PNG for the report, SVG for papers, and the places of its named points."""

import json
from io import BytesIO
from pathlib import Path
from typing import Any

import cloudpickle
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.transforms import TransformNode

from shearcast.report.points import points_file
from shearcast.report.style import named_points


def save_figure(figure: Figure, png: Path) -> None:
    # Laid out once, where each `savefig` would do it again and draw the figure twice.
    figure.set_dpi(rcParams["savefig.dpi"])
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    figure.savefig(png)
    if points := named_points(figure):
        points_file(png).write_text(json.dumps(points, separators=(",", ":")), encoding="utf-8")
    figure.savefig(png.with_suffix(".svg"), metadata={"Date": None})


def _relink(node: Any, state: dict[str, Any]) -> None:
    """Matplotlib files a transform's dependants by `id`, and its own unpickling keeps the originals' ids.

    A new transform at such an address then evicts a dependant, and a label or a mark stays behind when its axes move.
    """
    dependants = {id(each): each for each in state["_parents"].values() if each is not None}
    node.__setstate__(state | {"_parents": dependants})


class _FigurePickler(cloudpickle.Pickler):
    def reducer_override(self, part: Any) -> Any:
        if isinstance(part, TransformNode):
            return *part.__reduce_ex__(self.proto)[:3], None, None, _relink
        return super().reducer_override(part)


def pickled(value: object) -> bytes:
    """Anything as it is now, for another process, in which any figure in it can be drawn."""
    stream = BytesIO()
    _FigurePickler(stream).dump(value)
    return stream.getvalue()
