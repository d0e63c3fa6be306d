"""A fitted formula as a workbook of live cells."""

import ast
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path

from shearcast.core import formula
from shearcast.core.errors import InputError
from shearcast.equations.scope import ROUNDING
from shearcast.learn.own import variables
from shearcast.learn.own.laws import Parametric
from shearcast.learn.own.model import Fitted
from shearcast.models.protocol import Model

ROWS = 200
SIGNS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Pow: "^",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.Eq: "=",
    ast.NotEq: "<>",
}
FUNCTIONS = {
    "log": "LN({})",
    "cbrt": "(SIGN({0})*ABS({0})^(1/3))",
    "sin": "SIN(RADIANS({}))",
    "cos": "COS(RADIANS({}))",
    "cot": "TAN(RADIANS(90-{}))",
    "acot": "(90-DEGREES(ATAN({})))",
}
"""The others have their own names, in capitals."""


def as_cell(node: ast.expr, places: Mapping[str, str]) -> str:
    """With brackets around every operation, since a spreadsheet binds minus and powers in its own way."""
    match node:
        case ast.Constant():
            return repr(node.value)
        case ast.Name():
            return places.get(node.id) or as_cell(formula.parse(variables.DERIVED[node.id]).tree, places)
        case ast.UnaryOp():
            return f"(-{as_cell(node.operand, places)})"
        case ast.Call(func=ast.Name(name)):
            return FUNCTIONS.get(name, name.upper() + "({})").format(
                ",".join(as_cell(each, places) for each in node.args)
            )
        case ast.IfExp():
            return f"IF({','.join(as_cell(each, places) for each in (node.test, node.body, node.orelse))})"
    kind, parts = formula.parts(node)
    texts = [as_cell(each, places) for each in parts]
    return f"({SIGNS[kind].join(texts)})" if kind in SIGNS else f"{kind.__name__.upper()}({','.join(texts)})"


def write_workbook(model: Model, path: Path) -> None:
    import xlsxwriter
    from xlsxwriter.utility import xl_rowcol_to_cell as cell

    if not isinstance(model, Fitted) or not isinstance(model.law, Parametric) or not model.formula:
        raise InputError(
            f"{model.name} cannot go into cells; only a formula from `shearcast fit` can. A trained model "
            f"can go into a folder"
        )
    # Where all tests have none of a thing, such as stirrups, an empty cell stands for that.
    inputs, values = variables.plain([*model.law.inputs, *model.ranges]), model.law.values
    needed = variables.plain(model.law.inputs)
    options = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
    with xlsxwriter.Workbook(packed := BytesIO(), options) as book:
        beams, about, bold = (
            book.add_worksheet("beams"),
            book.add_worksheet("model"),
            book.add_format({"bold": True}),
        )
        lines = [
            (model.name, model.formula),
            ("source", model.source),
            ("interval factor", model.factor),
            *values.items(),
            ("tested range", "from", "to"),
        ]
        for row, line in enumerate([*lines, *((name, *ends) for name, ends in model.ranges.items())]):
            about.write_row(row, 0, line)
        about.set_column(0, 2, 18)
        fixed = {name: f"model!$B${row}" for row, name in enumerate(values, 4)}
        beams.write_row(
            0,
            0,
            [
                "id",
                *(model.headers.get(name, name) for name in inputs),
                "V_kN",
                "V_lo_kN",
                "V_hi_kN",
                "in_range",
            ],
            bold,
        )
        beams.set_column(0, len(inputs) + 4, 12)
        beams.freeze_panes(1, 1)
        for row in range(1, ROWS + 1):
            places = fixed | {name: cell(row, column) for column, name in enumerate(inputs, 1)}
            required = [places[name] for name in needed if name not in ("Aps_mm2", "bf_top_mm")] or ["1"]
            places |= {"bf_top_mm": f"MAX({places['bf_top_mm']},{places['bw_mm']})"}
            value, V = as_cell(formula.parse(model.formula).tree, places), cell(row, len(inputs) + 1)
            within = [
                f"{as_cell(ast.Name(name), places)}{sign}model!${column}${at}"
                f"{slack}{ROUNDING:g}*ABS(model!${column}${at})"
                for at, name in enumerate(model.ranges, len(lines) + 1)
                for sign, column, slack in ((">=", "B", "-"), ("<=", "C", "+"))
            ]
            results = [f"{V}/model!$B$3", f"{V}*model!$B$3", f"IFERROR(AND({','.join(within)}),FALSE)"]
            texts = [
                f'IF(COUNT({",".join(required)})<{len(required)},"",IF({value}>0,{value},NA()))',
                *(f'IF({V}="","",{each})' for each in results),
            ]
            for column, text in enumerate(texts, len(inputs) + 1):
                beams.write_formula(row, column, f"={text}", None, "")
    path.write_bytes(packed.getvalue())
