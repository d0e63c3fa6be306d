"""The figures that the papers print, for comparison."""

from pathlib import Path
from typing import Any

import yaml


def published() -> dict[str, Any]:
    return yaml.safe_load(Path(__file__).with_name("published.yaml").read_text(encoding="utf-8"))
