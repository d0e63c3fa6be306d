"""Score the UHPC guidelines, and every UHPC equation on the same beams."""

from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.reliability import guidelines

with stage():
    guidelines.run()
