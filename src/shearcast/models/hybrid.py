"""The recommended model's answer for beams, with the notes that say how far to trust it."""

from dataclasses import replace
from functools import partial

import numpy as np

from shearcast.core.arrays import Notes
from shearcast.core.notes import anywhere, assumed, governing, merge, on_column, only
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.working import Step, Working
from shearcast.fe.inputs import OVERLAP
from shearcast.learn.hybrid import neighbours, scope
from shearcast.learn.hybrid.form import Form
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


def _assumptions(beams: Beams, answer: Answer, rules: Rules) -> tuple[Notes, Notes]:
    """Those that other models share, and its own."""
    uhpc, short = answer.parts.elasticities["uhpc"] > 0, answer.parts.elasticities["strut"] > 0
    fibrous, tested = answer.inputs["ft_loc_MPa"] > 0, has_tensile_test(beams)
    ladder = on_column(localisation_strength(beams, rules)[1], "ft_loc_MPa")
    shared = merge(
        beams.assumptions(("fpe", "fyv", "tensile")),
        only(beams.assumptions(["fibres"]), uhpc | ~tested),
        only(beams.assumptions(["ag"]), answer.parts.elasticities["concrete"] > 0),
        only(beams.assumptions(["h"]), uhpc | (beams.Aps > 0)),
        only(beams.assumptions(["Ec"]), uhpc),
        only(beams.assumptions(["fyh"]), short),
        only(ladder, uhpc & tested & ~beams.has_residual_strength),
        {assumed("eps_t_loc", rules.localisation_strain): uhpc & np.isnan(beams.eps_t_loc)},
        {PLATE: np.isnan(beams.plate) & (short | uhpc)},
    )
    residual = np.isfinite(beams.ft_loc) | beams.has_residual_strength
    return shared, {
        "the tensile strength was not given, and is estimated from the fibres and f'c": uhpc
        & ~tested
        & ~residual,
        "fR3_MPa is estimated from the steel fibres": (answer.uhpc < 1) & beams.has_fibres & ~residual,
        "no fibres are given, so none are counted (give Vf_pct or ft_loc_MPa)": (
            ~fibrous & ~beams.said_plain & (beams.fc > STRONGEST_ORDINARY)
        ),
        "a tensile test alone does not show that there are fibres, so it counts in part or not at all (give Vf_pct)": (
            tested & ~residual & ~beams.has_fibres & ~beams.said_plain & (beams.fc < STRONGEST_ORDINARY)
        ),
        "polymer fibres are not counted in ordinary concrete (give fR3_MPa)": (
            (answer.uhpc < 1) & ~residual & beams.has_fibres & (beams.steel_fibre_volume == 0)
        ),
        "horizontal web steel is not counted in shear": (beams.rho_h > 0) & ~short,
    }


def _limits(beams: Beams, answer: Answer, form: Form) -> Notes:
    uhpc, span = answer.parts.elasticities["uhpc"] > 0, beams.a / beams.d
    (shortest, longest), strut = form.simulated_spans, answer.parts.elasticities["strut"] > 0
    limits = {name: np.asarray(rows) for name, rows in answer.parts.limits.items()}
    return only(
        {
            governing("web crushing governs, so more stirrups would not help"): limits["crushing"],
            governing("the shear crack governs, so the direct strut counts only in part"): limits["arching"],
            governing("cracking of the web governs, so the prestress counts only in part"): limits[
                "web cracking"
            ],
            f"web steel beyond {form.most_ties:g} MPa (ratio times strength) adds nothing to the strut": strut
            & (np.maximum(beams.rho_v * beams.fyv, beams.rho_h * beams.fyh) > form.most_ties),
            f"for UHPC, a/d above {longest:g} counts as {longest:g}": uhpc & (span > longest),
            f"for UHPC, a/d below {shortest:g} counts as {shortest:g}": uhpc & (span < shortest),
        },
        ~answer.bends,
    )


def _advice(beams: Beams, answer: Answer, rules: Rules) -> Notes:
    may_bend = np.isnan(beams.fy) & (beams.As > 0) & (answer.bending < answer.shear)
    doubts = np.array(list(answer.doubts.values()))
    worth = (doubts.max(axis=0) > WORTH_MEASURING * answer.variance) & ~answer.bends
    largest = doubts.argmax(axis=0)
    notes: Notes = {}
    for place, name in enumerate(answer.doubts):
        rows = worth & (largest == place)
        columns = (
            {"ft_loc_MPa by a direct test": answer.uhpc >= 0.5, "fR3_MPa": answer.uhpc < 0.5}
            if name == "tension"
            else {name: rows}
        )
        notes |= {
            f"measuring {column} would narrow the interval most": rows & applies
            for column, applies in columns.items()
        }
    return notes | {
        BENDING_GOVERNS: np.asarray(answer.bends),
        f"bending may govern, as it would with bars of {rules.bar_yield:g} MPa (give fy_MPa)": may_bend,
    }


def _working(beams: Beams, model: Unified, answer: Answer) -> Working:
    """The shares are what the strength loses as first the stirrups go, then the prestress, and then the fibres."""
    cells, web, stresses = own_columns(beams), beams.bw * beams.d, answer.parts.stresses
    remaining = [answer.parts.stress]
    for taken in (("rho_v_pct",), ("fpe_MPa",), ("Vf_pct", "Vf_2_pct")):
        cells |= dict.fromkeys(taken, 0 * web)
        remaining.append(np.minimum(model.stress(cells), remaining[-1]))
    stirrups, prestress, fibres = -np.diff(remaining, axis=0) * web
    weight = answer.parts.elasticities["uhpc"]
    ordinary, unknown = weight < 1, np.isnan(beams.fy) & (beams.As > 0)
    short = ordinary & ((answer.parts.elasticities["strut"] > 0) | answer.parts.limits["arching"])
    steps = [
        Step("Eurocode 2, fitted", "V_c", "concrete", stresses["concrete"] * web, "N", ordinary),
        Step(
            "truss, fitted", "V_s", "stirrups", stresses["stirrups"] * web, "N", ordinary & (beams.rho_v > 0)
        ),
        Step(
            "decompression", "V_0", "prestress", stresses["prestress"] * web, "N", ordinary & (beams.fpe > 0)
        ),
        Step(
            "plasticity",
            "V_max",
            "limit on the web, for crushing",
            stresses["crushing"] * web,
            "N",
            ordinary & ~short,
        ),
        Step(
            "strut, fitted",
            "V_strut",
            "direct strut, which counts in their place",
            stresses["matrix"] * web,
            "N",
            short,
        ),
        Step(
            "Annex L, fitted",
            "V_f",
            "fibres",
            stresses["fibres"] * web,
            "N",
            ordinary & (stresses["fibres"] > 0),
        ),
        Step(
            "",
            "V_ord",
            "strength as ordinary concrete",
            stresses["ordinary"] * web,
            "N",
            ordinary & (weight > 0),
        ),
        Step("", "f_t,loc", "tensile strength", answer.inputs["ft_loc_MPa"], "MPa", weight > 0),
        Step("surrogate, equations", "V_UHPC", "strength as UHPC", stresses["uhpc"] * web, "N", weight > 0),
        Step("", "w", "weight of UHPC in the geometric mean", weight, rows=weight > 0),
        Step("", "V_shear", "load at a shear failure", 1000 * answer.shear, "N"),
        Step("rigid-plastic", "V_bend", "load at a bending failure", 1000 * answer.bending, "N", ~unknown),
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
        | _limits(beams, answer, form)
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
        bends=np.asarray(answer.bends),
    )
