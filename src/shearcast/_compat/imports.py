"""Makes each old name stand for the very same module, class or function as the new one."""

import sys
from collections.abc import Sequence
from importlib import import_module, util
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from shearcast._compat import methods
from shearcast._compat.names import CONTENTS, METHODS, MODULES, NAMES, PACKAGES, ROOT


def home(name: str) -> str:
    """A module's place now. Names here lack the root, whose own name is empty."""
    moved = (
        new + name.removeprefix(old) for old, new in PACKAGES.items() if f"{name}.".startswith(f"{old}.")
    )
    return MODULES.get(name) or next(moved, name)


_CHILDREN = {(home(old.rpartition(".")[0]), old.rpartition(".")[2]): old for old in (*MODULES, *PACKAGES)}
_EXTENDED = {*CONTENTS, *(module for module, _ in (*_CHILDREN, *NAMES, *METHODS))}


def moved(module: str, name: str) -> Any:
    """For an attribute that a module lacks."""
    if (module, name) in _CHILDREN:
        return import_module(ROOT + _CHILDREN[module, name])
    for (source, target), names in NAMES.items():
        if source == module and name in names:
            return getattr(import_module(ROOT + target), name)
    # `from package import part` asks for the attribute first, and must not load the old contents by that.
    if module in CONTENTS and not PathFinder.find_spec(name, sys.modules[ROOT + module].__path__):
        if name == "__all__":
            return [each for each in vars(import_module(ROOT + CONTENTS[module])) if each[0] != "_"]
        if not name.startswith("__"):
            return getattr(import_module(ROOT + CONTENTS[module]), name)
    raise AttributeError(f"module {(ROOT + module).rstrip('.')!r} has no attribute {name!r}")


class _Extended(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        own = self.name.removeprefix(ROOT)
        vars(module)["__getattr__"] = lambda name: moved(own, name)
        super().exec_module(module)
        for (place, kind), lost in METHODS.items():
            for old, new in lost.items() if place == own else ():
                setattr(getattr(module, kind), old, getattr(methods, new))


class _Alias(Loader):
    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(ROOT + home(module.__name__.removeprefix(ROOT)))


class _Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not fullname.startswith(ROOT):
            return None
        if (place := home(name := fullname.removeprefix(ROOT))) != name:
            return ModuleSpec(fullname, _Alias()) if util.find_spec(ROOT + place) else None
        spec = PathFinder.find_spec(fullname, path) if name in _EXTENDED else None
        if spec and spec.origin:
            spec.loader = _Extended(fullname, spec.origin)
        return spec


def install() -> None:
    sys.meta_path.insert(0, _Finder())
