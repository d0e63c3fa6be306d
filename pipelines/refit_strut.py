"""Refit the constants of deep beams that ship in the package. It needs `shearcast fetch` and `dvc repro ingest`."""

from shearcast.core import params
from shearcast.pipeline.stage import stage
from shearcast.pipeline.studies.hybrid import strut

with stage():
    strut.refit(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen"))
