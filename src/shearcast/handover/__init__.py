"""What goes to other people: sheets, a paper's figures and tables, and exported models."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shearcast.prediction.fits import Fit


def publish(fit: "Fit", folder: str | Path) -> None:
    """Write what `shearcast fit --out` does: the model, its page, and its figures, tables and citations."""
    from shearcast.handover.papers import write_fit

    write_fit(fit, Path(folder))
