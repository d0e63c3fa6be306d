"""Score the UHPC guidelines, and every UHPC equation on the same beams."""

from shearcast.stage import stage
from shearcast.studies.reliability import guidelines

with stage():
    guidelines.run()
