"""The routes that only the browser page uses. They take fields as typed, and answer in the forms' words."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any, Literal

from fastapi import APIRouter
from pydantic import BaseModel

from shearcast.core.errors import InputError
from shearcast.equations.equation import Level
from shearcast.equations.registry import CODES
from shearcast.members.units import Units
from shearcast.server.offered import Offered
from shearcast.server.prism import PRISM
from shearcast.server.strength import strength
from shearcast.tables import drawn_member
from shearcast.tables.form_fields import in_words
from shearcast.tables.user_columns import columns_of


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
def worded(units: Units, user_names: Collection[str] = ()) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = in_words(str(error), units)
        subject = text.partition(":")[0]
        is_name = "." in subject or subject in user_names
        raise InputError(text if is_name else text[:1].upper() + text[1:]) from None


def routes(offered: Offered) -> APIRouter:
    form_fields = {"member": drawn_member.FIELDS, "beam": offered.fields, "prism": PRISM}
    router = APIRouter(prefix="/api/page", include_in_schema=False)

    @router.get("/forms")
    def forms() -> dict[str, Any]:
        described = {name: [each.described() for each in fields] for name, fields in form_fields.items()}
        return described | {"codes": {name: each.title for name, each in CODES.items()}}

    @router.post("/retyped")
    def retyped(asked: Retyped) -> dict[str, str]:
        return {
            each.name: each.retyped(asked.typed[each.name], asked.units, asked.to)
            for each in form_fields[asked.form]
            if each.name in asked.typed
        }

    @router.post("/strength")
    def beam(asked: Beam) -> dict[str, Any]:
        with worded(asked.units, columns_of(*offered.models)):
            return strength(asked.typed, asked.level, asked.units, asked.against, offered)

    return router
