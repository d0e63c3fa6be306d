"""Run this folder's model on a CSV file: python run.py example.csv > results.csv

It needs nothing of Shearcast. README.md says what to install, and which columns the file has.
"""

import csv
import hashlib
import json
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).resolve().parent
CARD = json.loads((HERE / "card.json").read_text(encoding="utf-8"))
LABELS = ("id", "programme", "note", "doi", "V_test_kN")
NONE_IF_ABSENT = ("fa_c", "sf_c", "ggbfs_c", "straight_pct", "hooked_pct", "twisted_pct", "pe_pct")


def category(text: str) -> str:
    """As the card writes it, however it was typed or saved."""
    text = re.sub(r"\s+|(?<=[a-z])[-_](?=[a-z])", " ", unicodedata.normalize("NFKC", text).casefold())
    return re.sub(r"^(-?\d+)\.0+$", r"\1", text.strip().rstrip("."))


def numbers(rows: list[dict[str, str]], entry: dict[str, Any]) -> Any:
    name, codes, found = entry["name"], entry.get("codes"), []
    for line, row in enumerate(rows, 2):
        text = (row.get(name, "0" if name in NONE_IF_ABSENT else "") or "").strip()
        try:
            found.append(np.nan if not text else codes[category(text)] if codes else float(text))
        except (KeyError, ValueError):
            wanted = f"one of {', '.join(codes)}" if codes else "a number"
            sys.exit(f"line {line}, column {name}: {text!r} is not {wanted}")
    return np.array(found, dtype=float)


def session(name: str) -> Any:
    # Its telemetry starts with the import, unless this is set.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    return onnxruntime.InferenceSession((HERE / name).read_bytes(), providers=["CPUExecutionProvider"])


def estimator() -> Any:
    if CARD["file"] != "model.skops":
        sys.exit("This model has no ONNX file, so only Shearcast itself can run it; see README.md.")
    import skops.io

    # Shearcast checked the file's types when it stored the model, and the card's digest vouches for the file.
    path = HERE / CARD["file"]
    if hashlib.sha256(path.read_bytes()).hexdigest() != CARD["sha256"]:
        sys.exit(f"{path} is damaged: it does not match card.json")
    return skops.io.load(path, trusted=skops.io.get_untrusted_types(file=path))


def standalone(x: dict[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    outputs = CARD["standalone"]["outputs"]
    found = session(CARD["standalone"]["file"]).run([each["name"] for each in outputs], x)
    for entry, values in zip(outputs, found, strict=True):
        words = {code: text for text, code in entry.get("codes", {}).items()}
        yield entry["name"], [words.get(value, value) for value in values.tolist()]


def prepared(x: dict[str, Any]) -> Iterator[tuple[str, list[Any]]]:
    X = np.column_stack(list(x.values()))
    if "onnx" in CARD:
        Y = session(CARD["onnx"]["file"]).run(["Y"], {"X": X})[0]
    else:
        Y = estimator().predict(X).reshape(len(X), -1)
    usable = ~np.isnan(X).any(axis=1) & (X >= 0).all(axis=1) & (Y > 0).all(axis=1)
    inside = usable.copy()
    for entry, values in zip(CARD["inputs"], X.T, strict=True):
        if entry["min"] is not None:
            tested = (values >= entry["min"] * (1 - 1e-6)) & (values <= entry["max"] * (1 + 1e-6))
            inside &= tested | ((values == 0) & entry["zero"])
    for entry, values in zip(CARD["outputs"], np.where(usable[:, None], Y, np.nan).T, strict=True):
        yield entry["name"], values.tolist()
        for end in ("low", "high") if "interval" in entry else ():
            yield f"{entry['name']}_{end}", (values * entry["interval"][end]).tolist()
    yield "in_range", inside.tolist()


def text(value: Any) -> Any:
    if isinstance(value, float):
        return "" if value != value else f"{value:.6g}"
    return f"'{value}" if str(value).startswith(("=", "+", "-", "@")) else value


def main(path: Path) -> None:
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    entries = CARD.get("standalone", CARD)["inputs"]
    if not rows:
        sys.exit(f"{path} has no rows")
    if unknown := [
        str(name) for name in rows[0] if name not in (*LABELS, *(each["name"] for each in entries))
    ]:
        sys.exit(
            f"The model has no input {', '.join(unknown)}. Rename or remove it; README.md lists the inputs."
        )
    needed = [entry["name"] for entry in entries if entry.get("required") or entry.get("gaps")]
    if lacking := [name for name in needed if name not in (*rows[0], *NONE_IF_ABSENT)]:
        sys.exit(f"The model needs the column {', '.join(lacking)}; README.md lists the inputs.")
    x = {entry["name"]: numbers(rows, entry) for entry in entries}
    results = {"id": [row.get("id") or place for place, row in enumerate(rows, 1)]}
    results.update(standalone(x) if "standalone" in CARD else prepared(x))
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerows(map(text, cells) for cells in (results, *zip(*results.values(), strict=True)))


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]) if sys.argv[1:] else HERE / "example.csv")
    except (OSError, UnicodeError) as error:
        sys.exit(str(error))
