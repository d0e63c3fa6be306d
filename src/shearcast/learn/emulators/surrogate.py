"""A fast, smooth stand-in for the finite-element model: dimensionless inputs, and the logarithm of capacity.

It is a network whose weights have signs such that capacity cannot fall as a `rising` input grows. Everything here
uses the array API alone, so that the same code is traced into ONNX.
"""

from dataclasses import dataclass

from shearcast.core.array_api import Array, Columns, Namespace
from shearcast.core.arrays import FloatArray
from shearcast.core.constants import Constants
from shearcast.core.traceable import at_least, at_most, product
from shearcast.equations.parts.flexure import STRAND_YIELD, bending, yield_force


@dataclass(frozen=True)
class SurrogateForm(Constants):
    least_tension: float = 1.0
    """In MPa; the analysis of a beam with fewer fibres, or none, is erratic, so it counts as having this much."""
    reference_mm: float = 500.0
    reference_MPa: float = 150.0
    widest: float = 0.9
    """Of the web, over the height."""
    strand_yield: float = STRAND_YIELD


FORM = SurrogateForm()
HELD = ("tension", "cracking", "strain", "fibre_length", "stirrups", "stirrup_area")
"""Inputs that gain nothing beyond the campaign's largest value."""


def features(
    xp: Namespace, x: Columns, form: SurrogateForm = FORM
) -> tuple[dict[str, Array], dict[str, Array]]:
    """The rising inputs and the free ones.

    A wider web, more stirrups, more fibres or a smaller scale can only raise the first, and leave the second alone.
    """
    bw, h, d, fc = x["bw_mm"], x["h_mm"], x["d_mm"], x["fc_MPa"]
    ft = at_least(xp, x["ft_loc_MPa"], form.least_tension)
    cracking = at_least(xp, x["ft_cr_MPa"], 0.5 * form.least_tension)
    ties, unit = x["rho_v_pct"] / 100 * x["fyv_MPa"], fc * h * h
    top, bottom = x["bf_top_mm"] * x["tf_top_mm"], x["bf_bot_mm"] * x["tf_bot_mm"]
    force, prestress = yield_force(x, form.strand_yield), x["Aps_mm2"] * x["fpe_MPa"]
    squeeze = prestress / (top + bottom + bw * (h - x["tf_top_mm"] - x["tf_bot_mm"]))
    across = 0.7 * ft + ties + 1
    rising = {
        "web": bw / h,
        "tension": ft / fc,
        "cracking": cracking / fc + 0.02,
        "strain": x["eps_t_loc"],
        "fibre_length": at_least(xp, x["lf_mm"], 6.0) / form.reference_mm,
        "stirrups": ties / fc + 0.01,
        "stirrup_area": x["rho_v_pct"] + 0.3,
        "smallness": form.reference_mm / h,
        "truss": bw * d * across / unit,
        "prestressed_truss": bw * d * xp.sqrt(across * (across + squeeze)) / unit,
        "bending": bending(xp, {**x, "ft_loc_MPa": ft}, form.strand_yield) / x["a_mm"] / unit,
    }
    free = {
        "span": x["a_mm"] / d,
        "clear_span": (x["a_mm"] - (x["plate_mm"] + x["plate_support_mm"]) / 2) / d + 0.3,
        "depth": d / h,
        "strength": fc / form.reference_MPa,
        "modulus": x["Ec_MPa"] / fc,
        "top_flange": top / (h * h) + 0.01,
        "top_thickness": x["tf_top_mm"] / h + 0.05,
        "bottom_flange": bottom / (h * h) + 0.01,
        "bottom_thickness": x["tf_bot_mm"] / h + 0.05,
        "steel_area": (x["As_mm2"] + x["Aps_mm2"]) / (h * h),
        "steel_force": force / unit,
        "prestress": prestress / force + 0.3,
        "plate": x["plate_mm"] / h,
        "support": x["plate_support_mm"] / h,
    }
    return rising, free


def narrowed(xp: Namespace, x: Columns, form: SurrogateForm = FORM) -> tuple[Columns, Array]:
    """A wide beam as one of several equal strips side by side, and their number."""
    strips = at_least(xp, x["bw_mm"] / x["h_mm"] / form.widest, 1.0)
    return {
        **x,
        **{name: x[name] / strips for name in ("bw_mm", "bf_top_mm", "bf_bot_mm", "As_mm2", "Aps_mm2")},
    }, strips


def logarithms(xp: Namespace, x: Columns, form: SurrogateForm = FORM) -> Array:
    rising, free = features(xp, x, form)
    return xp.log(xp.stack([*rising.values(), *free.values()], axis=1))


def scale(xp: Namespace, x: Columns) -> Array:
    """The logarithm of the force, in kN, in whose units the network answers."""
    return xp.log(x["fc_MPa"] * x["h_mm"] ** 2 / 1000)


@dataclass(frozen=True)
class Surrogate:
    """The mean of several networks, one per row of each weight array: a linear term and two hidden layers."""

    low: FloatArray
    high: FloatArray
    """The campaign's range of each input's logarithm."""
    ceiling: FloatArray
    direct: FloatArray
    first: FloatArray
    first_bias: FloatArray
    second: FloatArray
    second_bias: FloatArray
    last: FloatArray
    last_bias: FloatArray
    form: SurrogateForm = FORM

    def log_capacity(self, xp: Namespace, x: Columns) -> Array:
        x, strips = narrowed(xp, x, self.form)
        inputs = at_most(xp, logarithms(xp, x, self.form), xp.asarray(self.ceiling))
        hidden = xp.tanh(product(xp, inputs, self.first) + xp.asarray(self.first_bias))
        hidden = xp.tanh(product(xp, hidden, self.second) + xp.asarray(self.second_bias))
        found = product(xp, inputs, self.direct) + product(xp, hidden, self.last) + xp.asarray(self.last_bias)
        return xp.mean(found[:, :, 0], axis=0) + scale(xp, x) + xp.log(strips)
