"""What is left of a stage that older study folders still list: the file that DVC expects of it."""

from pathlib import Path

RECORD = Path(".campaigns/head_start.txt")
PAUSE = 0.2


def start() -> None:
    RECORD.parent.mkdir(exist_ok=True)
    RECORD.write_text(
        "This stage does nothing any more; you may delete it from dvc.yaml.\n", encoding="utf-8"
    )
