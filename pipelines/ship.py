"""Refresh the models that ship in the package; `python bootstrap.py ship` runs this."""

from shearcast.core.errors import exit_on_bad_input
from shearcast.pipeline.studies import shipping

with exit_on_bad_input():
    shipping.run()
