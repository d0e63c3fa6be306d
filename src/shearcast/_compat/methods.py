"""Methods that released classes had. This loads with the package, so each imports what it needs when it is called."""

from typing import Any


@staticmethod  # type: ignore[misc]
def beams_from_frame(frame: Any) -> Any:
    from shearcast.tables.beams import read_beams

    return read_beams(frame)


def run_ahead(self: Any, inputs: Any) -> None:
    """Fill a campaign's store in this process."""
    type(self)(self.store, workers=1).run(inputs, what="")
