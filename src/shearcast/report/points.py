"""Where a figure's named points are kept, for the report's pointer to show."""

from pathlib import Path


def points_file(picture: Path) -> Path:
    """Not beside the picture, where DVC would take them for a plot."""
    return picture.parent.parent / "tables" / f"{picture.stem}.points.json"
