"""A fit as a folder, from Python."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from shearcast.research.fits import Fit


def publish(fit: "Fit", folder: str | Path) -> None:
    """Write what `shearcast fit --out` does: the model, its page, and its figures, tables and citations."""
    from shearcast.documents.paper_folders import write_fit

    write_fit(fit, Path(folder))
