"""The routes that only the browser page uses. They take fields as typed, and answer in the forms' words."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from fastapi import APIRouter
from pydantic import BaseModel

from shearcast.core.errors import InputError
from shearcast.equations.equation import Level
from shearcast.equations.registry import CODES
from shearcast.members.units import Units
from shearcast.server.prism import PRISM
from shearcast.server.strength import strength
from shearcast.tables import drawn_member
from shearcast.tables.form_fields import BEAM_FIELDS, in_words

FORMS = {"member": drawn_member.FIELDS, "beam": BEAM_FIELDS, "prism": PRISM}


class Typed(BaseModel):
    typed: dict[str, str]
    units: Units = "si"


class Retyped(Typed):
    form: Literal["member", "beam", "prism"]
    to: Units


class Beam(Typed):
    level: Level = "mean"
    against: str = ""


@contextmanager
def worded(units: Units) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = in_words(str(error), units)
        raise InputError(text if "." in text.partition(":")[0] else text[:1].upper() + text[1:]) from None


def routes(models: Path | None) -> APIRouter:
    router = APIRouter(prefix="/api/page", include_in_schema=False)

    @router.get("/forms")
    def forms() -> dict[str, Any]:
        described = {name: [each.described() for each in fields] for name, fields in FORMS.items()}
        return described | {"codes": {name: each.title for name, each in CODES.items()}}

    @router.post("/retyped")
    def retyped(asked: Retyped) -> dict[str, str]:
        return {
            each.name: each.retyped(asked.typed[each.name], asked.units, asked.to)
            for each in FORMS[asked.form]
            if each.name in asked.typed
        }

    @router.post("/strength")
    def beam(asked: Beam) -> dict[str, Any]:
        with worded(asked.units):
            return strength(asked.typed, asked.level, asked.units, asked.against, models)

    return router
