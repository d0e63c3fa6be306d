"""Messages for the user, which a command sends to standard error."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

log = logging.getLogger("shearcast")


@contextmanager
def quiet() -> Iterator[None]:
    """For a caller with no terminal, who reads the notes."""
    was, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = was
