"""Compare eCPCI and FHWA with the tests and the simulated girders."""

from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.prestressed import compare

with stage():
    compare.run()
