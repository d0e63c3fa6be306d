"""The finite-element analysis as a model of a beam's strength."""

from dataclasses import dataclass

import pandas as pd

from shearcast.core.arrays import BoolArray
from shearcast.core.notes import anywhere
from shearcast.equations.equation import DEFAULTS, Capacity, Options
from shearcast.equations.scope import not_uhpc
from shearcast.fe.inputs import Inputs, prepare
from shearcast.members.beams import Beams


def capacity_of(inputs: Inputs, outcomes: pd.DataFrame) -> Capacity:
    """`outcomes` has each analysis's `V` in N, its `mode`, and the reason for any `failure` to finish."""
    failure, mode = outcomes["failure"], outcomes["mode"]
    modes = {f"fails by {name}, not shear": (mode == name).to_numpy() for name in ("flexure", "crushing")}
    reasons = {reason: (failure == reason).to_numpy() for reason in failure.unique() if reason}
    return Capacity(outcomes["V"].to_numpy(), modes | inputs.notes, inputs.assumptions).refusing(reasons)


def fe_capacity(beams: Beams, options: Options = DEFAULTS) -> Capacity:
    # The solver is slow to import, and a light installation lacks its libraries.
    from shearcast.simulate.campaign import Campaign

    inputs = prepare(beams)
    inputs.refusals.update(options.mean_level_only(beams))
    return capacity_of(inputs, Campaign().run(inputs))


@dataclass(frozen=True)
class FiniteElements:
    name: str = "fe"
    title: str = "Finite elements"
    source: str = "after Diab and Ferche 2025"
    scope: str = "UHPC beams of any section, prestressed or not, with or without stirrups"

    def applies(self, beams: Beams, options: Options = DEFAULTS) -> BoolArray:
        return ~anywhere(not_uhpc(beams) | options.mean_level_only(beams), len(beams))

    def __call__(self, beams: Beams, options: Options = DEFAULTS) -> Capacity:
        return fe_capacity(beams, options)
