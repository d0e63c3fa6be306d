"""A few beams, or the verdicts of members, as tables for a person at a terminal."""

import re
from collections.abc import Sequence
from itertools import groupby

from rich.console import Console
from rich.table import Table
from rich.text import Text

from shearcast.checks.ratio_text import ratio_text
from shearcast.checks.verdict import OUT_OF_SCOPE
from shearcast.members.units import Units, shown
from shearcast.prediction.answers import BeamAnswer, ModelAnswer
from shearcast.verdicts.members import Design

COLOURS = {"pass": "green", "incomplete": "yellow", "fail": "bold red"}


def _plain(text: str, style: str = "") -> Text:
    """A user's text may hold neither markup nor the terminal's control codes."""
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text), style)


def _force(V: float | None, units: Units) -> str:
    return shown(V, "kN", units)[0] if V is not None else "-"


def _lead(model: ModelAnswer, units: Units) -> Text:
    V, low, high = (_force(force, units) for force in (model.V, model.low, model.high))
    unit = shown(1, "kN", units)[1]
    line = Text.assemble("Recommended: ", (f"{V} {unit}", "bold"), f" (90% interval {low} to {high} {unit})")
    line.append(f", failing by {model.mode}" if model.mode else "")
    return line.append(
        "" if model.in_range else "\nOut of range: the beam is unlike the tests behind this model.", "yellow"
    )


def _notes(model: ModelAnswer, units: Units) -> Text:
    lines = [f"90% interval {_force(model.low, units)} to {_force(model.high, units)}"] * bool(
        model.low and model.name != "hybrid"
    )
    if model.shares:
        shares = ", ".join(f"{name} {_force(V, units)}" for name, V in model.shares.items() if V)
        lines.append(shares + (f"; struts at {model.theta:.1f}°" if model.theta else ""))
    return Text("\n").join(map(_plain, [*lines, *model.notes]))


def _table(answer: BeamAnswer, units: Units, design: bool) -> Table:
    checked = any(model.utilisation is not None for model in answer.models)
    table = Table(box=None, padding=(0, 1), pad_edge=False, header_style="underline")
    table.add_column("Model", no_wrap=True)
    title = f"{'Design' if design else 'Mean'} ({shown(1, 'kN', units)[1]})"
    for head in (title, *["Shear\nutilisation", "Stirrups\nneeded (%)", "Verdict"] * checked):
        table.add_column(head, justify="right", no_wrap=True)
    table.add_column("Notes", overflow="fold")
    for model in answer.models:
        needed = (
            "none suffice"
            if model.stirrups_needed_pct is None
            else shown(model.stirrups_needed_pct, "pct")[0]
        )
        check = (
            ["-"] * 3 if model.utilisation is None else [ratio_text(model.utilisation), needed, model.verdict]
        )
        table.add_row(_plain(model.name), _force(model.V, units), *check * checked, _notes(model, units))
    return table


def show(beams: Sequence[BeamAnswer], units: Units, design: bool) -> None:
    console = Console(highlight=False)
    for answer in beams:
        console.print(_plain(f" {answer.name} ", "bold reverse"))
        for model in (model for model in answer.models if model.name == "hybrid" and model.V):
            console.print(_lead(model, units))
        if answer.models:
            console.print(_table(answer, units, design))
        if answer.notes:
            console.print(_plain("Notes: " + "; ".join(answer.notes)))
        console.print()


def show_members(design: Design, units: Units) -> None:
    console = Console(highlight=False)
    for member, summaries in groupby(design.summaries, key=lambda summary: summary.member):
        table = Table(box=None, padding=(0, 1), pad_edge=False, header_style="underline")
        for head in ("Model", "Verdict", "Utilisation"):
            table.add_column(head, no_wrap=True, justify="right" if head == "Utilisation" else "left")
        table.add_column("Governed by", overflow="fold")
        for summary in summaries:
            ratio, lines = "-", summary.other_findings
            if summary.place is not None:
                ratio = ratio_text(summary.checked.utilisation[summary.place])
                lines = [
                    f"{summary.checked.governs[summary.place]}, {design.where(summary.place, units)}",
                    *lines,
                ]
            table.add_row(
                summary.checked.equation.name,
                Text(summary.verdict, COLOURS[summary.verdict]),
                ratio,
                Text("\n").join(map(_plain, lines)),
            )
        console.print(_plain(f" {design.titles[member]} ", "bold reverse"), table, "", sep="\n")
    console.print(OUT_OF_SCOPE)
