"""The answer of a stored `hybrid` whose form is not this release's. It comes from the model's own ONNX files."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shearcast.core.arrays import BoolArray, FloatArray, Notes
from shearcast.core.errors import InputError
from shearcast.core.notes import Kind, Note, anywhere
from shearcast.equations.actions import uncounted
from shearcast.equations.equation import Capacity, Options
from shearcast.fe.inputs import OVERLAP
from shearcast.learn.hybrid.prepared import hybrid_inputs
from shearcast.learn.hybrid.table import own_columns
from shearcast.learn.storage import cards, store
from shearcast.members.beams import Beams
from shearcast.members.gaps.cells import GUESSED, PLATE
from shearcast.members.gaps.columns import MARKED
from shearcast.members.gaps.tension import as_ross_estimates, has_tensile_test, is_bridged
from shearcast.models import first_hybrid
from shearcast.models.hybrid import BENDING_GOVERNS

OUTSIDE = Note("the beam is unlike this older model's tests (retrain it to learn in what way)", Kind.OUTSIDE)
UNCOMPARED = Note("this older model cannot say whether the beam is like its tests (retrain it)", Kind.OUTSIDE)
NARROW = Note(
    "this older model's interval leaves out the doubt on assumed or predicted cells (retrain it)",
    Kind.OUTSIDE,
)
UNTOLD = "this older model cannot count the beam's fibres or horizontal web steel (retrain it)"
REFUSED = "this older model refuses the beam (retrain it to learn why)"


class _Answer(NamedTuple):
    kN: FloatArray
    """For each beam, the value and the ends of its interval."""
    beyond: Notes
    refusals: Notes
    bends: BoolArray | None = None


def _standalone_inputs(beams: Beams) -> dict[str, NDArray[np.floating]]:
    return own_columns(beams) | {
        "N_kN": beams.N / 1000,
        "Vp_kN": beams.Vp / 1000,
        "stirrup_angle_deg": np.degrees(beams.alpha),
        "end_mm": beams.end,
        "strand_dia_mm": np.where(beams.strand_dia > 0, beams.strand_dia, np.nan),
    }


def _by_prepared_inputs(beams: Beams, model: store.StoredModel) -> FloatArray:
    """An empty cell stays so, for the graph to fill and to doubt by its own rules. But it has no fibres' inputs."""
    X = hybrid_inputs(beams)
    cells = own_columns(beams) | {name: X[f"hybrid_{name}"].to_numpy() for name in ("ft_loc_MPa", "lf_mm")}
    return model.predict(X.assign(**cells))


def _has_assumed_cells(beams: Beams) -> BoolArray:
    marks = beams.assumptions([GUESSED])
    return anywhere({name: rows for name, rows in marks.items() if name in MARKED}, len(beams))


def _overlap(beams: Beams) -> BoolArray:
    return np.add(*beams.plates) >= 2 * beams.a


def _from_standalone(beams: Beams, model: store.StoredModel) -> _Answer:
    outputs = model.standalone.run(_standalone_inputs(beams))
    kN = np.column_stack([outputs[f"V_hybrid{end}_kN"] for end in ("", "_lo", "_hi")])
    # That file takes no doubt on a cell that is given. The other one does, and serves where its value agrees.
    assumed = _has_assumed_cells(beams)
    doubted = np.flatnonzero(assumed | (beams.ft_spread > 0))
    narrow = assumed & (not model.optional)
    if len(doubted):
        widened = _by_prepared_inputs(beams.take(doubted), model)
        agrees = np.isclose(widened[:, 0], kN[doubted, 0], rtol=1e-9)
        kN[doubted[agrees]] = widened[agrees]
        narrow[doubted[~agrees]] = True
    refused = np.isnan(kN[:, 0])
    return _Answer(
        kN,
        {OUTSIDE: ~outputs["in_range"], NARROW: narrow},
        {OVERLAP: refused & _overlap(beams), REFUSED: refused},
        outputs["hybrid_mode"] == 1,
    )


def _without_standalone(beams: Beams, model: store.StoredModel) -> _Answer:
    estimated = (is_bridged(beams) | beams.has_residual_strength) & np.isnan(beams.ft_loc)
    untold = (estimated | (beams.rho_h > 0)) & (not model.optional)
    return _Answer(
        _by_prepared_inputs(beams, model),
        {
            UNCOMPARED: np.ones(len(beams), dtype=bool),
            NARROW: _has_assumed_cells(beams) & (not model.optional),
        },
        {OVERLAP: _overlap(beams), UNTOLD: untold},
    )


def _from_first_form(beams: Beams, model: store.StoredModel) -> _Answer:
    X = first_hybrid.inputs(beams)
    return _Answer(
        model.predict(X), first_hybrid.beyond_tests(beams, X, model), first_hybrid.refusals(beams, X, model)
    )


def older_capacity(beams: Beams, model: store.StoredModel, options: Options) -> Capacity:
    if options.like:
        raise InputError(
            f"{model.folder}: this hybrid has another release's form, and cannot learn from your tests; "
            "retrain it with `dvc repro`"
        )
    beams = as_ross_estimates(beams)
    if "standalone" in model.card:
        answer = _from_standalone(beams, model)
    elif model.card["file"] == cards.FIRST_HYBRID:
        answer = _from_first_form(beams, model)
    else:
        answer = _without_standalone(beams, model)
    V, low, high = 1000 * answer.kN.T
    passed_over, unsafe = uncounted(beams)
    beyond = answer.beyond | passed_over
    unchecked = np.isnan(beams.fy) & (beams.As > 0) | (answer.bends is None)
    notes = beyond | {"bending may govern, so check the flexural strength": unchecked}
    notes["the tensile strength was not given, and is estimated"] = beams.has_fibres & ~has_tensile_test(
        beams
    )
    if answer.bends is not None:
        notes[BENDING_GOVERNS] = answer.bends
    assumptions = beams.assumptions(("h", "fpe", "fyv", "fibres", "tensile")) | {PLATE: np.isnan(beams.plate)}
    refusals = options.mean_level_only(beams) | unsafe | answer.refusals
    capacity = Capacity(V, notes, assumptions, (low, high)).refusing(refusals)
    in_range = np.isfinite(capacity.V) & ~anywhere(beyond, len(beams))
    return replace(capacity, in_range=in_range, bends=answer.bends)
