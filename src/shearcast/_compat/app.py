"""The command as one Typer application."""

from shearcast.cli import application

app = application()
