"""Compare eCPCI and FHWA with the tests and the simulated girders."""

from shearcast.errors import exit_on_bad_input
from shearcast.studies import compare

with exit_on_bad_input():
    compare.run()
