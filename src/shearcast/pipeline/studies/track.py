"""The stage that logs every other stage's runs to MLflow."""

from shearcast.pipeline.tracking.log import track


def run() -> None:
    track()
