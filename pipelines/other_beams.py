"""Score the equations on the steel-fibre, the deep and the held-out beams."""

from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.rc import other_beams

with stage():
    other_beams.run()
