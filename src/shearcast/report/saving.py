"""A figure as files: PNG for the report, SVG for papers, and the places of its named points."""

import json
from pathlib import Path

from matplotlib import rcParams
from matplotlib.figure import Figure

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
