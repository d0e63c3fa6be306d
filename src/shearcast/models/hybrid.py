"""The recommended model's answer for beams, with the notes that say how far to trust it."""

from dataclasses import replace
from functools import partial

import numpy as np

from shearcast.core.arrays import Notes
from shearcast.core.notes import anywhere, governing, merge, on_column, only
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.working import Step, Working
from shearcast.fe.inputs import OVERLAP
from shearcast.learn.hybrid import neighbours, scope
from shearcast.learn.hybrid.table import own_columns
from shearcast.learn.hybrid.unified import Answer, Unified
from shearcast.learn.storage.store import StoredModel
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import PLATE
from shearcast.members.gaps.rules import Rules
from shearcast.members.gaps.tension import has_tensile_test, localisation_strength
from shearcast.members.materials import STRONGEST_ORDINARY
from shearcast.models.siblings import informed

WORTH_MEASURING = 0.02
"""The least share of the variance for which a note names a measurement."""
BENDING_GOVERNS = governing("bending governs, so the beam does not reach its shear strength")
STRUT_IN_DOUBT = "the direct strut may not survive the shear crack; the interval's lower end is without it"


def _assumptions(beams: Beams, answer: Answer, rules: Rules) -> tuple[Notes, Notes]:
    """Those that other models share, and its own."""
    parts = answer.parts
    uhpc, ordinary = parts.weight > 0, parts.weight < 1
    short = ordinary & (parts.ordinary == parts.strut)
    fibrous, tested = answer.inputs["ft_loc_MPa"] > 0, has_tensile_test(beams)
    ladder = on_column(localisation_strength(beams, rules)[1], "ft_loc_MPa")
    shared = merge(
        beams.assumptions(("fpe", "fyv", "tensile")),
        only(beams.assumptions(["fibres"]), uhpc | ~tested),
        only(beams.assumptions(["ag"]), ordinary & ~short),
        only(beams.assumptions(["h"]), uhpc | (beams.Aps > 0)),
        only(beams.assumptions(["fyh"]), short),
        only(ladder, uhpc & tested & ~beams.has_residual_strength),
        {PLATE: np.isnan(beams.plate) & (short | answer.failure.bends)},
    )
    residual = np.isfinite(beams.ft_loc) | beams.has_residual_strength
    return shared, {
        "the tensile strength was not given, and is estimated from the fibres and f'c": uhpc
        & ~tested
        & ~residual,
        "fR3_MPa is estimated from the steel fibres": (parts.uhpc_share < 1) & beams.has_fibres & ~residual,
        "no fibres are given, so none are counted (give Vf_pct or ft_loc_MPa)": (
            ~fibrous & ~beams.said_plain & (beams.fc > STRONGEST_ORDINARY)
        ),
        "a tensile test alone does not show that there are fibres, so it counts in part or not at all (give Vf_pct)": (
            tested & ~residual & ~beams.has_fibres & ~beams.said_plain & (beams.fc < STRONGEST_ORDINARY)
        ),
        "polymer fibres are not counted in ordinary concrete (give fR3_MPa)": (
            (parts.uhpc_share < 1) & ~residual & beams.has_fibres & (beams.steel_fibre_volume == 0)
        ),
        "fibres are not counted in a direct strut": short & ~uhpc & (parts.fibres > 0),
        "horizontal web steel is not counted in shear": (beams.rho_h > 0) & ~short,
    }


def _limits(beams: Beams, answer: Answer) -> Notes:
    parts = answer.parts
    ordinary, of_section = parts.weight < 1, parts.ordinary != parts.strut
    crushes = (ordinary & of_section & (parts.section == parts.crushing)) | (
        (parts.weight > 0) & (parts.uhpc == parts.crushing)
    )
    notes = {
        governing("web crushing governs, so more stirrups would not help"): crushes,
        governing("the shear crack governs, so the direct strut counts only in part"): (
            ordinary & of_section & (parts.ordinary > parts.section)
        ),
        governing("cracking of the web governs, so the prestress counts only in part"): (
            ordinary & of_section & parts.web_cracks & ~crushes
        ),
        "for UHPC, a/d below 1 counts as 1": (parts.weight > 0) & (beams.a < beams.d),
    }
    return only(notes, ~answer.failure.bends) | {STRUT_IN_DOUBT: answer.failure.unlucky < 0.95 * answer.V}


def _advice(beams: Beams, answer: Answer, rules: Rules) -> Notes:
    failure, share = answer.failure, answer.parts.uhpc_share
    doubts = np.array(list(answer.doubts.values()))
    worth = (doubts.max(axis=0) > WORTH_MEASURING * failure.variance) & ~failure.bends
    largest = doubts.argmax(axis=0)
    notes: Notes = {}
    for place, name in enumerate(answer.doubts):
        rows = worth & (largest == place)
        columns = (
            {"ft_loc_MPa by a direct test": share >= 0.5, "fR3_MPa": share < 0.5}
            if name == "tension"
            else {name: rows}
        )
        notes |= {
            f"measuring {column} would narrow the interval most": rows & applies
            for column, applies in columns.items()
        }
    return notes | {
        BENDING_GOVERNS: failure.bends & failure.knows_bars,
        governing(f"bending governs if the bars have {rules.bar_yield:g} MPa (give fy_MPa)"): (
            failure.bends & ~failure.knows_bars
        ),
    }


def _working(beams: Beams, model: Unified, answer: Answer) -> Working:
    """The shares are what the strength loses as first the stirrups go, then the prestress, and then the fibres."""
    cells, web, parts = own_columns(beams), beams.bw * beams.d, answer.parts
    remaining = [parts.value]
    for taken in (("rho_v_pct",), ("fpe_MPa",), ("Vf_pct", "Vf_2_pct")):
        cells |= dict.fromkeys(taken, 0 * web)
        remaining.append(np.minimum(model.stress(cells), remaining[-1]))
    stirrups, prestress, fibres = np.subtract(remaining[:-1], remaining[1:]) * web
    ordinary, uhpc = parts.weight < 1, parts.weight > 0
    short = ordinary & (parts.ordinary > parts.section)
    forces = (
        ("Eurocode 2, fitted", "V_c", "concrete", parts.concrete, ordinary),
        ("truss, fitted", "V_s", "stirrups", parts.stirrups, ordinary & (beams.rho_v > 0)),
        ("decompression", "V_0", "prestress", parts.prestress, ordinary & (beams.fpe > 0)),
        ("Annex L, fitted", "V_f", "fibres", parts.fibres, ordinary & (parts.fibres > 0)),
        ("plasticity", "V_max", "limit on the web, for crushing", parts.crushing, ~short),
        ("", "V_section", "the section's strength", parts.section, short),
        ("Niwa, fitted", "V_strut", "direct strut, if it survives the crack", parts.strut, short),
        (
            "",
            "V_ord",
            "the section, or as much of the strut as counts",
            parts.ordinary,
            short | ordinary & uhpc,
        ),
    )
    steps = [
        *(
            Step(source, symbol, words, stress * web, "N", rows)
            for source, symbol, words, stress, rows in forces
        ),
        Step("", "f_t,loc", "tensile strength", answer.inputs["ft_loc_MPa"], "MPa", uhpc),
        Step("two equations, fitted", "V_UHPC", "strength as UHPC", parts.uhpc * web, "N", uhpc),
        Step("", "w", "weight of UHPC in the geometric mean", parts.weight, rows=uhpc),
        Step("", "V_shear", "load at a shear failure", 1000 * answer.failure.shear, "N"),
        Step("rigid-plastic", "V_bend", "load at a bending failure", 1000 * answer.failure.bending, "N"),
        Step("", "V", "load at which the beam fails", 1000 * answer.V, "N"),
    ]
    return Working(steps, remaining[-1] * web, fibres, stirrups, prestress)


def _nearby(model: Unified, answer: Answer) -> Notes:
    """In classes, since each different note costs a pass over a long table."""
    places = np.asarray(neighbours.places(np, answer.inputs))
    counts = neighbours.counted(places, model.tests, model.about, model.form.near)
    classes = np.array([0, 1, 2, 3, 5, 10, 20, 50, 100])
    tests, programmes = classes[np.searchsorted(classes, counts, "right") - 1].T

    def counted(count: int, noun: str) -> str:
        return f"{count}{'+' * (count > 2)} {noun}{'s' * (count > 1)}"

    codes = 1000 * tests + programmes
    return {
        f"near {counted(code // 1000, 'test')} of {counted(code % 1000, 'programme')}": codes == code
        for code in np.unique(codes[tests > 0]).tolist()
    }


def unified_capacity(beams: Beams, model: StoredModel, options: Options = DEFAULTS) -> Capacity:
    answer, form = model.native.answer(np, own_columns(beams)), model.native.form
    answer, changed = informed(model.native, answer, options.like) if options.like else (answer, {})
    passed_over, unsafe = uncounted(beams)
    beyond = merge(
        *({text: np.asarray(rows)} for text, rows in scope.beyond_tests(answer, model.card["tested_ranges"]))
    )
    beyond |= passed_over
    shared, estimates = _assumptions(beams, answer, form.rules)
    notes = (
        beyond
        | changed
        | _nearby(model.native, answer)
        | estimates
        | _limits(beams, answer)
        | _advice(beams, answer, form.rules)
    )
    refusals = options.mean_level_only(beams) | {OVERLAP: np.asarray(scope.overlap(answer))} | unsafe
    capacity = Capacity(
        1000 * answer.V,
        notes,
        shared,
        (1000 * answer.low, 1000 * answer.high),
        working=partial(_working, beams, model.native, answer),
    ).refusing(refusals)
    return replace(
        capacity,
        in_range=np.isfinite(capacity.V) & ~anywhere(beyond, len(beams)),
        bends=np.asarray(answer.failure.bends),
    )
