"""A fit as a folder, from Python."""

from pathlib import Path
from typing import TYPE_CHECKING

from shearcast.core.writing import Writer

if TYPE_CHECKING:
    from shearcast.research.fits import Fit


def publish(fit: "Fit", folder: str | Path, *, force: bool = False) -> None:
    """Write what `shearcast fit --out` does: the model, its page, and its figures, tables and citations.

    A file in `folder` that is yours, or that you have changed, is replaced only with `force`.
    """
    from shearcast.documents.paper_folders import write_fit

    with Writer(force=force).folder(Path(folder), "fit") as scratch:
        write_fit(fit, scratch)
