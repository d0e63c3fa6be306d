"""A fit or a training as a folder, from Python."""

from pathlib import Path
from typing import TYPE_CHECKING

from shearcast.core.errors import InputError
from shearcast.core.writing import Writer

if TYPE_CHECKING:
    from shearcast.research.fits import Fit
    from shearcast.research.training_result import Training


def publish(fit: "Fit | Training", folder: str | Path, *, force: bool = False) -> None:
    """Write what `fit --out` or `train --out` does: the model, its page, and its figures, tables and citations.

    Args:
        fit: a result of `shearcast.fit` or `shearcast.train`.
        folder: where the files go.
        force: also replace a file in `folder` that is yours, or that you have changed.

    Example:
        shearcast.publish(shearcast.train(tests), "mine")
    """
    from shearcast.documents.paper_folders import write_fit
    from shearcast.documents.training_folder import write_training
    from shearcast.research.fits import Fit
    from shearcast.research.training_result import Training

    if isinstance(fit, Fit):
        with Writer(force=force).folder(Path(folder), "fit") as scratch:
            write_fit(fit, scratch)
    elif isinstance(fit, Training):
        with Writer(force=force).folder(Path(folder), "train") as scratch:
            write_training(fit, scratch)
    else:
        raise InputError(f"publish takes a result of fit or train, and was given a {type(fit).__name__}")
