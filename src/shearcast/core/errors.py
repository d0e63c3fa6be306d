"""The one error that users are meant to see, and how programs end on it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """A table, parameter or file cannot be used; the message names the place and the cause."""


def shortened(text: str, most: int = 60) -> str:
    """Text for a message or a title, on one line, with a mark where it is cut."""
    line = " ".join(text.splitlines())
    return (
        line
        if len(line) <= most
        else line[: most // 2] + "\N{HORIZONTAL ELLIPSIS}" + line[-(most // 2) + 1 :]
    )


@contextmanager
def exit_on_bad_input() -> Iterator[None]:
    """End the program with one message and exit code 2 in place of a traceback."""
    try:
        yield
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
