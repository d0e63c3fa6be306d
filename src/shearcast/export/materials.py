"""The material of a bending test, a mix or a beam's row, as files for other programs."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.documents.journal import file_name
from shearcast.materials.beam_mixes import beams_with_mixes
from shearcast.materials.mixes import tension_table
from shearcast.materials.tested_material import read_material
from shearcast.members.gaps.estimates import elastic_modulus
from shearcast.members.gaps.rules import FIBRE_LENGTH, LOCALISATION_STRAIN
from shearcast.members.gaps.tension import dosed_properties, mean_fibre_length
from shearcast.prisms import decks
from shearcast.prisms.forward import Law
from shearcast.results.usable_rows import usable_rows
from shearcast.tables.beam_schema import BEAM
from shearcast.tables.columns.interpret import interpret
from shearcast.tables.files.reader import Sheet
from shearcast.tables.mixes import STEEL_FIBRES, TO_PREDICT
from shearcast.tables.table import parse


def _laws(sheet: Sheet, fc: float | None) -> Iterator[tuple[object, Law, float]]:
    """Unless a bending test gives it, a crack carries nothing once it is half a fibre wide."""
    if "opening_mm" in sheet.cells:
        if fc is None:
            raise InputError("a bending test gives no compressive strength; give --fc")
        material = read_material(sheet.cells)
        usual = {"Ec_MPa": float(elastic_modulus(np.array(fc))), "eps_t_loc": LOCALISATION_STRAIN}
        cells = usual | material.cells
        if "ft_loc_MPa" not in cells or "ft_cr_MPa" not in cells:
            raise InputError(f"{sheet.name}: the curves do not fix the tensile strength")
        yield (
            Path(sheet.name).stem,
            Law(
                cells["Ec_MPa"], cells["ft_cr_MPa"], cells["ft_loc_MPa"], cells["eps_t_loc"], material.opening
            ),
            fc,
        )
    elif BEAM.named(interpret(sheet, BEAM).meanings.values()) & {"bw_mm", "d_mm"}:
        table = parse(sheet, BEAM)
        beams = beams_with_mixes(table, rows := usable_rows(table, strict=True), None)
        tensile, lengths = dosed_properties(beams), mean_fibre_length(beams)
        for text in tensile.assumptions:
            log.warning("%s", text)
        for at, name in enumerate(rows["id"]):
            yield (
                name,
                Law(
                    beams.Ec[at],
                    tensile.ft_cr[at],
                    tensile.ft_loc[at],
                    tensile.eps_t_loc[at],
                    lengths[at] / 2,
                ),
                fc or beams.fc[at],
            )
    else:
        table = parse(sheet, TO_PREDICT)
        found = tension_table(table, strict=True)[["ft_cr_pred_MPa", "ft_pred_MPa", "eps_t_pred"]]
        for (_, mix), (cracking, peak, strain) in zip(
            table.values.iterrows(), found.to_numpy(dtype=float), strict=True
        ):
            if np.isnan(strength := fc or mix["fc_MPa"]):
                raise InputError(f"{sheet.name}: a mix needs fc_MPa, or give --fc")
            length = np.nan_to_num(
                mix[[f"{shape}_l_mm" for shape in STEEL_FIBRES]].astype(float).min(), nan=FIBRE_LENGTH
            )
            yield (
                mix["id"],
                Law(
                    float(elastic_modulus(np.array(strength))),
                    cracking,
                    peak,
                    strain,
                    (length or FIBRE_LENGTH) / 2,
                ),
                strength,
            )


def write_materials(sheet: Sheet, element: float, folder: Path, fc: float | None = None) -> list[str]:
    """Gives the names of the files."""
    if fc is not None and not 5 <= fc <= 400:
        raise InputError(f"--fc is in MPa, from 5 to 400, and not {fc:g}")
    texts = {}
    for place, (label, law, strength) in enumerate(_laws(sheet, fc), 1):
        name = file_name(f"{place}_{label}" if pd.notna(label) else str(place))
        if not law.ft_loc > 0:
            raise InputError(f"{sheet.name}: {name} has no fibres, and these laws are for fibre concrete")
        texts[f"{name}.inp"] = decks.abaqus(name, law, strength, element)
        texts[f"{name}.tcl"] = decks.opensees(law, strength, element)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return list(texts)
