"""The beams for which a suite's model gives no value: they are of another kind than its tests."""

from shearcast.core.arrays import Notes
from shearcast.databases.kinds import FIBRES, PRESTRESS, RC_STIRRUPS, BeamKind
from shearcast.equations import scope
from shearcast.members.beams import Beams


def of_another_kind(kind: BeamKind, beams: Beams) -> Notes:
    return {
        **(
            {"the model needs strands": beams.Aps == 0}
            if PRESTRESS in kind.inputs
            else scope.prestressed(beams)
        ),
        **(scope.no_residual_strength(beams) if FIBRES in kind.inputs else {}),
        **({"the model needs stirrups": beams.rho_v == 0} if kind is RC_STIRRUPS else {}),
    }
