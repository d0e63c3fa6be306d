"""Score the UHPC guidelines, and every UHPC equation on the same beams."""

from shearcast.errors import exit_on_bad_input
from shearcast.studies import guidelines

with exit_on_bad_input():
    guidelines.run()
