"""The options for reading a table and for writing results, which a command takes as `reading` and `writer`."""

from collections.abc import Callable
from functools import partial, wraps
from inspect import Parameter, signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from shearcast.core.errors import InputError
from shearcast.core.writing import Writer

if TYPE_CHECKING:
    from shearcast.tables.files.reader import Reading

_reading_option = partial(typer.Option, rich_help_panel="Reading the table")


def _reading(
    column: Annotated[
        list[str] | None,
        _reading_option(
            metavar="HEADER=NAME", help="Read a column as NAME, such as b=bw_in; no NAME skips it."
        ),
    ] = None,
    ignore_unread: Annotated[
        bool, _reading_option("--ignore-unread", help="No column, remark or sheet that is not read matters.")
    ] = False,
    decimal: Annotated[str | None, _reading_option(metavar="MARK", help="The decimal mark, . or ,")] = None,
    encoding: Annotated[
        str | None, _reading_option(metavar="NAME", help="A text file's code page, such as cp1251.")
    ] = None,
    sheet: Annotated[
        str | None, _reading_option(metavar="NAME", help="The workbook's sheet to read.")
    ] = None,
    reading: Annotated[
        Path | None, _reading_option(metavar="FILE", help="All of the above, in a file from check --save.")
    ] = None,
) -> "Reading":
    from shearcast.tables.columns.saved import as_reading
    from shearcast.tables.files.reader import ALL_UNREAD, Reading

    parts = [entry.rpartition("=") for entry in column or ()]
    if bare := [name for header, _, name in parts if not header]:
        raise InputError(f"--column {bare[0]}: write HEADER=NAME, such as b=bw_mm")
    columns = {header.strip(): name.strip() for header, _, name in parts}
    flags = Reading(columns | ({ALL_UNREAD: ""} if ignore_unread else {}), decimal, encoding, sheet)
    return flags.over(as_reading(reading))


_READING = signature(_reading).parameters
_FORCE = Parameter(
    "force",
    Parameter.KEYWORD_ONLY,
    default=False,
    annotation=Annotated[
        bool, typer.Option("--force", help="Also replace files that are yours, or that you have changed.")
    ],
)


def _inputs(arguments: dict[str, Any]) -> list[Path]:
    """Every path that a command is given is an input, unless the name of its argument starts with `out`."""
    values = (value for name, value in arguments.items() if not name.startswith("out"))
    return [
        path
        for value in values
        for path in (value if isinstance(value, list) else [value])
        if isinstance(path, Path)
    ]


def with_shared_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command as Typer needs it: `reading` becomes the reading options, and `writer` becomes --force."""
    declared = signature(command).parameters
    flags = {"reading": _READING.values(), "writer": [_FORCE]}

    @wraps(command)
    def run(**arguments: Any) -> None:
        if "writer" in declared:
            arguments["writer"] = Writer(_inputs(arguments), arguments.pop("force"))
        if "reading" in declared:
            arguments["reading"] = _reading(**{name: arguments.pop(name) for name in _READING})
        command(**arguments)

    parameters = [
        *(parameter for name, parameter in declared.items() if name not in flags),
        *(flag for name in flags if name in declared for flag in flags[name]),
    ]
    run.__signature__ = signature(command).replace(  # type: ignore[attr-defined]
        parameters=[parameter.replace(kind=Parameter.KEYWORD_ONLY) for parameter in parameters]
    )
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
