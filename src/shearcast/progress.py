"""Progress on standard error: a bar in a terminal, a line now and then in a log."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

from rich.console import Console
from rich.progress import track

Item = TypeVar("Item")
LOG_LINES = 4


def progress(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    console = Console(stderr=True)
    if console.is_terminal:
        yield from track(items, description=what, total=total, console=console)
        return
    for done, item in enumerate(items, start=1):
        yield item
        if done * LOG_LINES // total > (done - 1) * LOG_LINES // total:
            print(f"{what}: {done}/{total}", file=sys.stderr, flush=True)
