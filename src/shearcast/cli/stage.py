"""The command that every stage of a study calls."""

import logging
import os
from typing import Annotated

import typer

from shearcast.core.log import log
from shearcast.pipeline.location import this_study
from shearcast.pipeline.stage import run_stage


def stage(name: Annotated[str, typer.Argument(help="As in dvc.yaml, such as ingest or suite@rc.")]) -> None:
    """Run one stage of this study, whether or not it is out of date. `dvc repro` calls this."""
    os.chdir(this_study())
    log.setLevel(logging.WARNING)
    run_stage(name)
