"""The routes. They turn requests into calls of the library, and its answers into JSON."""

from collections.abc import Callable
from dataclasses import replace
from importlib import metadata
from pathlib import Path
from typing import Annotated, Any, TypeVar

import anyio
import anyio.to_process
import anyio.to_thread
from fastapi import Depends, FastAPI, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel, ConfigDict, StrictFloat, StrictInt, StrictStr, TypeAdapter, ValidationError

from shearcast.core.errors import InputError
from shearcast.documents.beam_sheets import sheet
from shearcast.equations.equation import Level, Options
from shearcast.members.units import Units
from shearcast.models.protocol import Model
from shearcast.prediction.answers import answers
from shearcast.report import drawings
from shearcast.server import member, page, prism, uploads
from shearcast.server.guard import Guard
from shearcast.server.offered import Offered, beside_the_usual, typed_beam
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.files.reader import Reading
from shearcast.tables.labels import form_fields
from shearcast.tables.mixes import MIX
from shearcast.verdicts.design_level import NO_HYBRID

STATIC = Path(__file__).with_name("static")
SHOWN = (
    "name",
    "title",
    "V",
    "low",
    "high",
    "mode",
    "in_range",
    "utilisation",
    "verdict",
    "governing_check",
    "stirrups_needed_pct",
    "notes",
)
Result = TypeVar("Result")
Own = Annotated[
    str | None,
    Query(
        description="Your own models that answer too, with commas between; by default those of `serve --model`"
    ),
]


class OneBeam(BaseModel):
    model_config = ConfigDict(extra="forbid")

    values: dict[str, StrictStr | StrictFloat | StrictInt | None]
    """By column, in any unit: {"bw_mm": 300} or {"bw_in": 12}."""
    level: Level = "mean"
    units: Units = "si"
    """Of the drawings. The numbers are in kN."""
    own: list[str] | None = None
    """Your own models that answer too; by default those that `serve --model` named."""


def create_app(offered: Offered) -> FastAPI:
    models = offered.folder
    # FastAPI's own pages of documentation load their scripts from the internet; /openapi.json does not.
    app = FastAPI(title="Shearcast", version=metadata.version("shearcast"), docs_url=None, redoc_url=None)
    app.add_middleware(Guard)
    one_at_a_time = anyio.CapacityLimiter(1)

    def own_models(names: str | None) -> list[Model]:
        return offered.asked(None if names is None else [name for name in names.split(",") if name])

    @app.exception_handler(InputError)
    def refuse(request: Request, error: InputError) -> JSONResponse:
        return JSONResponse({"detail": str(error).encode(errors="replace").decode()}, 422)

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> JSONResponse:
        """FastAPI's own answer repeats the input, which JSON may be unable to hold."""
        first = error.errors()[0]
        return refuse(request, InputError(f"{'.'.join(map(str, first['loc'][1:3]))}: {first['msg']}"))

    @app.get("/api/form")
    def form() -> dict[str, Any]:
        """The fields of the form in both systems of units, and every column that a table may have."""
        return {
            "fields": form_fields(),
            "columns": [each.name for schema in (BEAM, MIX) for each in schema.readable],
        }

    @app.post("/api/beam")
    def beam(asked: OneBeam) -> JSONResponse:
        """One beam by every model that applies, with its section and the chart as SVG."""
        own, options = offered.asked(asked.own), Options(asked.level)
        table = typed_beam(asked.values, own)
        (answer,) = answers(table, beside_the_usual(own, table, options, models), options, models)
        return JSONResponse(
            {
                "models": [{name: getattr(model, name) for name in SHOWN} for model in answer.models],
                "notes": answer.notes + [NO_HYBRID] * (asked.level == "design"),
                "section": drawings.section(answer.beam, asked.units) if answer.beam else "",
                "chart": drawings.chart(answer, asked.units),
            }
        )

    @app.get("/sheet", response_class=HTMLResponse)
    def beam_sheet(request: Request, level: Level = "mean", units: Units = "si", own: Own = None) -> str:
        """The calculation sheet of the beam whose columns are the other parameters."""
        values = {
            name: text for name, text in request.query_params.items() if name not in ("level", "units", "own")
        }
        used, options = own_models(own), Options(level, inch_pound=units == "us")
        table = typed_beam(values, used)
        return sheet(table, beside_the_usual(used, table, options, models), options, models, units=units)

    async def upload(
        request: Request,
        name: str = "the table",
        columns: Annotated[str, Query(description='JSON, such as {"b": "bw_in"}; "" skips a column')] = "{}",
        sheet: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        level: Level = "mean",
        units: Units = "si",
        own: Own = None,
        typed: Annotated[str, Query(include_in_schema=False)] = "{}",
        codes: Annotated[str, Query(include_in_schema=False)] = "",
        formula: Annotated[str, Query(include_in_schema=False)] = "",
    ) -> uploads.Upload:
        try:
            mapping, fields = map(TypeAdapter(dict[str, str]).validate_json, (columns, typed))
        except ValidationError:
            raise InputError('columns must be JSON, such as {"b": "bw_in"}') from None
        reading = Reading(mapping, decimal or None, encoding or None, sheet or None)
        return uploads.Upload(
            await request.body(),
            name,
            reading,
            level,
            units,
            models,
            fields,
            codes.split(",") if codes else (),
            formula,
            own_models(own),
        )

    async def apart(work: Callable[[uploads.Upload], Result], table: uploads.Upload) -> Result:
        """In another process, so that a large table leaves this one free to answer."""
        if not table.content:
            return await anyio.to_thread.run_sync(work, table)
        return await anyio.to_process.run_sync(work, table, cancellable=True, limiter=one_at_a_time)

    Table = Annotated[uploads.Upload, Depends(upload)]

    @app.post("/api/table/reading")
    async def reading(table: Table) -> dict[str, Any]:
        """How each column is read, and every problem. The body is the file itself."""
        return await apart(uploads.reading, replace(table, own=offered.models))

    @app.post("/api/table/predictions")
    async def predictions(table: Table) -> Response:
        """What `shearcast predict` or `shearcast tension` writes, as CSV. The body is the file itself."""
        return Response(await apart(uploads.predictions, table), media_type="text/csv")

    @app.post("/api/table/scores")
    async def scores(table: Table) -> Response:
        """What `shearcast evaluate` writes, as CSV. The body is the file itself."""
        return Response(await apart(uploads.scores, table), media_type="text/csv")

    @app.post("/api/table/evaluation", response_class=HTMLResponse)
    async def evaluation(table: Table) -> str:
        """The page of `shearcast evaluate --out`. The body is the file itself."""
        return await apart(uploads.evaluation_page, table)

    def for_the_page(route: str, work: Callable[[uploads.Upload], Any]) -> None:
        @app.post(f"/api/table/{route}", include_in_schema=False)
        async def answer(table: Table) -> Response:
            with page.worded(table.units):
                found = await apart(work, table)
            return HTMLResponse(found) if isinstance(found, str) else JSONResponse(found)

    for_the_page("member", member.verdicts)
    for_the_page("member-sheet", member.sheet)
    for_the_page("fit", uploads.fit_page)
    for_the_page("bending", prism.bending)
    app.include_router(page.routes(offered))
    app.mount("/", StaticFiles(directory=STATIC, html=True))
    return app
