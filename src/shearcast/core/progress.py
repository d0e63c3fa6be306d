"""Progress on standard error: a bar in a terminal, and its last state in a log."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")


def progress(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    """An empty `what` shows nothing."""
    if not what:
        return iter(items)
    from rich.console import Console
    from rich.progress import track

    return iter(track(items, description=what, total=total, console=Console(stderr=True)))
