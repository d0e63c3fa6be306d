"""What only the user can settle about a table."""

import shlex
from collections.abc import Mapping
from typing import NamedTuple

from shearcast.core.errors import InputError, shortened
from shearcast.tables.files.reader import Sheet


class Question(NamedTuple):
    text: str
    answers: tuple[tuple[str, str], ...] = ()
    """Each as a header and its meaning."""

    def __str__(self) -> str:
        flags = (f"--column {shlex.quote(f'{header}={meaning}')}" for header, meaning in self.answers)
        return self.text + (f": {' or '.join(flags)}" if self.answers else "")


class OpenQuestions(InputError):
    """A table cannot be read until the user answers. `meanings` are known without the answers."""

    def __init__(self, sheet: Sheet, meanings: Mapping[str, str], asked: Mapping[str, Question]) -> None:
        self.meanings, self.asked = meanings, asked
        order = {str(header): place for place, header in enumerate(sheet.cells.columns)}
        questions = list(
            dict.fromkeys(
                str(asked[key]) for key in sorted(asked, key=lambda key: order.get(key, len(order)))
            )
        )
        unknown = [
            shortened(header)
            for header in map(str, sheet.cells.columns)
            if header not in meanings and header not in asked
        ]
        lines = [f"{sheet.name}: {questions[0]}"]
        if len(questions) > 1:
            lines = [
                f"{sheet.name}: {len(questions)} questions are open",
                *(f"- {each}" for each in questions),
            ]
        if unknown:
            more = f" and {len(unknown) - 30} more" if len(unknown) > 30 else ""
            lines.append(f"Columns not read: {', '.join(unknown[:30])}{more}")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type[InputError], tuple[str]]:
        return InputError, (str(self),)
