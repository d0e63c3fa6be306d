"""How a table was read, as a small file to edit and use again."""

from collections.abc import Mapping
from pathlib import Path

from shearcast.core.errors import InputError
from shearcast.core.files import write_text
from shearcast.tables.columns.questions import Question
from shearcast.tables.files.reader import ALL_UNREAD, Reading, Sheet

SETTINGS = ("sheet", "decimal", "encoding")
INTRODUCTION = """\
# How Shearcast reads a table. Give this file to any command as --reading FILE.
# Each header has the column that it stands for, with its unit, such as bw_in or rho_v_pct.
# null leaves a header to Shearcast, and "" says that its column does not matter.
"""


def _scalar(value: str | None) -> str:
    import yaml

    style = None if value is None else '"'
    text = yaml.safe_dump(value, default_style=style, allow_unicode=True, width=10**9)
    return text.removesuffix("...\n").strip()


def save_reading(
    path: Path, sheet: Sheet, meanings: Mapping[str, str], asked: Mapping[str, Question]
) -> None:
    settings = (sheet.title, sheet.reading.decimal, sheet.reading.encoding)
    lines = [
        *(f"{name}: {_scalar(value)}" for name, value in zip(SETTINGS, settings, strict=True)),
        "columns:",
    ]
    headers = list(map(str, sheet.cells.columns))
    meanings = {**meanings, **{name: sheet.reading.meaning(name) for name in sheet.reading.mapped(headers)}}
    for header in dict.fromkeys(headers):
        answers = asked[header].answers if header in asked else ()
        choices = " or ".join(_scalar(meaning) for about, meaning in answers if about == header)
        lines.append(
            f"  {_scalar(header)}: {_scalar(meanings.get(header))}" + f"  # choose {choices}" * bool(choices)
        )
    lines += [f'  "{ALL_UNREAD}": ""  # nothing else that is not read matters'] * sheet.reading.ignores_unread
    write_text(path, INTRODUCTION + "\n".join(lines) + "\n")


def load_reading(path: Path) -> Reading:
    import yaml

    try:
        # Everything is text here: a sheet called 2024 and a header called No are no number and no boolean.
        content = yaml.load(path.read_bytes(), yaml.BaseLoader)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(
            f"{path}: not a file from `shearcast check --save` ({' '.join(str(error).split())})"
        ) from None
    if not isinstance(content, dict) or not set(content) <= {*SETTINGS, "columns"}:
        raise InputError(
            f"{path}: a file from `shearcast check --save` has only {', '.join(SETTINGS)} and columns"
        )
    columns = content.pop("columns", None) or {}
    entries: list[tuple[str, object]] = [
        *content.items(),
        *(columns.items() if isinstance(columns, dict) else [("columns", [])]),
    ]
    if odd := [key for key, value in entries if not isinstance(value, str)]:
        raise InputError(f'{path}, {odd[0]}: write one entry on each line, as "header": "bw_mm"')
    settings = {name: value for name, value in content.items() if value not in ("null", "~", "")}
    return Reading(
        {header: name for header, name in columns.items() if name not in ("null", "~")}, **settings
    )


def as_reading(given: Reading | Path | str | None) -> Reading:
    return given if isinstance(given, Reading) else load_reading(Path(given)) if given else Reading()
