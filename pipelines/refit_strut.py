"""Refit the constants of deep beams that ship in the package. It needs `shearcast fetch` and `dvc repro ingest`."""

from shearcast import params
from shearcast.stage import stage
from shearcast.studies.hybrid import strut

with stage():
    strut.refit(params.load(params.Hybrid, "hybrid"), params.load(params.Unseen, "unseen"))
