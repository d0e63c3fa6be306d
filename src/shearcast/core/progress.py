"""Progress on standard error: a bar in a terminal, a line now and then in a log."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
LOG_LINES = 4
QUICK = 3.0
"""For its first seconds, work shows no time left in a log."""


def progress(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    """An empty `what` shows nothing."""
    if not what:
        yield from items
        return
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    if console.is_terminal:
        yield from track(items, description=what, total=total, console=console)
        return
    start, lines = time.monotonic(), max(LOG_LINES, total // 200)
    for done, item in enumerate(items, start=1):
        yield item
        spent = time.monotonic() - start
        if done * lines // total > (done - 1) * lines // total and (done == total or spent > QUICK):
            remaining = f", about {spent * (total - done) / done:.0f} s left" if done < total else ""
            print(f"{what}: {done}/{total}{remaining}", file=sys.stderr, flush=True)
