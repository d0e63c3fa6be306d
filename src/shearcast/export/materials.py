"""The material of a bending test, a mix or a beam's row, as files for other programs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.core.notes import assumed, only
from shearcast.documents.journal import file_name
from shearcast.equations.parts.tension_curve import PULL_OUT
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.materials.curves import MEANS, steel_fibre_length
from shearcast.materials.mixes import tension_table
from shearcast.materials.tested_material import is_bending_result, read_material
from shearcast.members.gaps.estimates import elastic_modulus
from shearcast.members.gaps.rules import FIBRE_LENGTH, LOCALISATION_STRAIN
from shearcast.members.gaps.tension import is_bridged, mean_fibre_length, tensile_properties
from shearcast.prisms import decks
from shearcast.prisms.forward import Law
from shearcast.prisms.inverse import NAMES
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.interpret import interpret
from shearcast.tables.files.reader import Reading, Sheet
from shearcast.tables.mixes import TO_PREDICT
from shearcast.tables.schema import plain_header
from shearcast.tables.table import parse


class Named(NamedTuple):
    label: object
    law: Law
    fc: float
    remarks: Sequence[str] = ()


def _of_bending_test(sheet: Sheet, fc: float | None) -> Iterator[Named]:
    if fc is None:
        raise InputError("a bending test gives no compressive strength; give --fc")
    material = read_material(sheet)
    if "fR3_MPa" in material.cells and "ft_loc_MPa" not in material.cells:
        raise InputError(f"{sheet.name}: notched prisms give no tensile law, since a notch forces one crack")
    if not {"ft_loc_MPa", "ft_cr_MPa"} <= material.cells.keys():
        raise InputError(f"{sheet.name}: the curves do not fix a tensile law")
    usual = {
        "Ec_MPa": float(elastic_modulus(np.array(fc))),
        "eps_t_loc": LOCALISATION_STRAIN,
        "opening_mm": PULL_OUT * FIBRE_LENGTH,
    }
    tested = material.cells | ({"opening_mm": material.opening} if material.opening else {})
    remarks = [
        f"{name} is not from the curves: {usual[name]:g} is assumed" for name in usual if name not in tested
    ]
    for text in remarks:
        log.warning("%s: %s", sheet.name, text)
    yield Named(Path(sheet.name).stem, Law(*((usual | tested)[name] for name in NAMES)), fc, remarks)


def _without_moments(sheet: Sheet) -> Sheet:
    """A table that is made for a design check has them, and they do not bear on its material."""
    moments = {
        header: "" for header in map(str, sheet.cells.columns) if plain_header(header).startswith("m_demand_")
    }
    return replace(sheet, reading=sheet.reading.over(Reading(moments)))


def _of_beams(sheet: Sheet, fc: float | None) -> Iterator[Named]:
    table = parse(_without_moments(sheet), BEAM)
    beams = beams_with_mixes(table, rows := usable_rows(table, strict=True), None)
    tensile, bridged = tensile_properties(beams), is_bridged(beams)
    for text in only(tensile.assumptions | {assumed("lf_mm", FIBRE_LENGTH): ~beams.has_fibres}, bridged):
        log.warning("%s", text)
    openings = PULL_OUT * mean_fibre_length(beams)
    laws = zip(beams.Ec, tensile.ft_cr, tensile.ft_loc * bridged, tensile.eps_t_loc, openings, strict=True)
    for name, law, strength in zip(rows["id"], laws, beams.fc, strict=True):
        yield Named(name, Law(*law), fc or strength)


def _of_mixes(sheet: Sheet, fc: float | None) -> Iterator[Named]:
    table = parse(sheet, TO_PREDICT)
    predicted = tension_table(table, strict=True)[MEANS].to_numpy(dtype=float)
    mixes, openings = table.values, PULL_OUT * steel_fibre_length(table.values)
    for name, strength, tensile, opening in zip(
        mixes["id"], mixes["fc_MPa"], predicted, openings, strict=True
    ):
        if np.isnan(strength := fc or strength):
            raise InputError(f"{sheet.name}: a mix needs fc_MPa, or give --fc")
        cracking, peak, strain = tensile
        yield Named(
            name, Law(float(elastic_modulus(np.array(strength))), cracking, peak, strain, opening), strength
        )


def _materials(sheet: Sheet, fc: float | None) -> Iterator[Named]:
    """Unless a bending test fixes it, a crack carries nothing at the width at which it does in our finite elements."""
    if is_bending_result(sheet):
        return _of_bending_test(sheet, fc)
    is_beam = BEAM.named(interpret(sheet, BEAM).meanings.values()) & {"bw_mm", "d_mm"}
    return _of_beams(sheet, fc) if is_beam else _of_mixes(sheet, fc)


def write_materials(sheet: Sheet, element: float, folder: Path, fc: float | None = None) -> list[str]:
    """Gives the names of the files."""
    if fc is not None and not 5 <= fc <= 400:
        raise InputError(f"--fc is in MPa, from 5 to 400, and not {fc:g}")
    texts = {}
    for place, (label, law, strength, remarks) in enumerate(_materials(sheet, fc), 1):
        name = file_name(f"{place}_{label}" if pd.notna(label) else str(place))
        if not law.ft_loc > 0:
            raise InputError(f"{sheet.name}: {name} has no fibres, and these laws are for fibre concrete")
        texts[f"{name}.inp"] = decks.abaqus(name, law, strength, element, remarks)
        texts[f"{name}.tcl"] = decks.opensees(law, strength, element, remarks)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return list(texts)
