"""Which of the package's files a module or a stage's script can use, found from its imports.

DVC and the solver's caches are keyed on these. Run as a module in a study,
it writes `.code/SCRIPT` with the digests for each script in `pipelines/`.
"""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
SCRIPTS, DIGESTS = Path("pipelines"), Path(".code")
_COPIES = PACKAGE.with_name("shearcast_template")
TEMPLATE = _COPIES if _COPIES.is_dir() else PACKAGE.parent.parent
"""What a study starts from. A wheel's copies lie beside the package, or DVC could not watch that."""
SHIPPED_MODELS = PACKAGE / "models"
"""These are results. A stage reads the study's own models, which DVC watches as data."""


def _file(module: str) -> Path | None:
    top, *parts = module.split(".")
    if top != PACKAGE.name or not all(part.isidentifier() for part in parts):
        return None
    place = PACKAGE.joinpath(*parts)
    return next((path for path in (place / "__init__.py", place.with_suffix(".py")) if path.is_file()), None)


def _nodes(node: ast.AST) -> Iterator[ast.AST]:
    """All that can run, within functions too."""
    if not (isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING"):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from _nodes(child)


def _data(name: str, path: Path) -> Iterator[Path]:
    """The files that a module names: beside it, or in a folder that is not code, there or above."""
    if not name.replace(".", "_").isidentifier() or len(name) > 60:
        return
    for folder in (each for each in path.parents if each.is_relative_to(PACKAGE)):
        place = folder / name
        if place.is_file() and folder == path.parent and place.suffix not in (".py", ".typed"):
            yield place
        elif (
            place.is_dir()
            and not any(place.rglob("*.py"))
            and name not in (SHIPPED_MODELS.name, "__pycache__")
        ):
            yield from (each for each in place.rglob("*") if each.is_file())


@cache
def _used_by(path: Path) -> frozenset[Path]:
    used: set[Path | None] = set()
    for node in _nodes(ast.parse(path.read_bytes())) if path.suffix == ".py" else ():
        if isinstance(node, ast.Import):
            used.update(_file(alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            used.update(
                _file(f"{node.module}.{alias.name}") or _file(f"{node.module}") for alias in node.names
            )
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            # A module's full name as text is there to be imported later.
            used.update([_file(node.value) if "." in node.value else None, *_data(node.value, path)])
    return frozenset(each for each in used if each)


def _uses_old_names(script: Path) -> bool:
    """A script that an earlier release wrote may import modules that have moved, which cannot be followed."""
    imports = (node for node in _nodes(ast.parse(script.read_bytes())) if isinstance(node, ast.ImportFrom))
    return any(str(node.module).startswith(PACKAGE.name) and not _file(str(node.module)) for node in imports)


def reachable(*starts: Path) -> list[Path]:
    """The package's files that are `starts`, or that these import or name, however indirectly."""
    found, waiting = set(starts), list(starts)
    while waiting:
        new = _used_by(waiting.pop()) - found
        found |= new
        waiting += new
    return sorted((path for path in found if path.is_relative_to(PACKAGE)), key=Path.as_posix)


def digests(paths: Iterable[Path]) -> str:
    """A line for each file. Line ends do not count, since git may change them."""
    contents = {
        path.relative_to(PACKAGE).as_posix(): path.read_bytes().replace(b"\r\n", b"\n") for path in paths
    }
    return "".join(
        f"{hashlib.sha256(content).hexdigest()[:16]} {name}\n" for name, content in contents.items()
    )


def write_digests(scripts: Iterable[str]) -> None:
    DIGESTS.mkdir(exist_ok=True)
    for name in scripts:
        script = SCRIPTS / f"{name}.py"
        starts = PACKAGE.rglob("*.py") if _uses_old_names(script) else [script]
        (DIGESTS / name).write_bytes(digests(reachable(*starts)).encode())


if __name__ == "__main__":
    write_digests(path.stem for path in SCRIPTS.glob("*.py"))
