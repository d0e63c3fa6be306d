"""Compare eCPCI and FHWA with the tests and the simulated girders."""

from shearcast.stage import stage
from shearcast.studies.prestressed import compare

with stage():
    compare.run()
