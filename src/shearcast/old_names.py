"""Every name that an earlier release had and that has since moved, so that programs written then keep working.

Old study folders and pickles use these names too. Shearcast's own code does not. When you move a released module
or name, add it here; tests/test_promises.py finds any that is missing.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

MODULES = {
    "equations.aashto": "equations.codes.aashto",
    "equations.aashto_tables": "equations.codes.aashto_tables",
    "equations.aci318": "equations.codes.aci318",
    "equations.aci544": "equations.codes.aci544",
    "equations.afgc": "equations.codes.afgc",
    "equations.arslan": "equations.fibre_concrete.arslan",
    "equations.bermudez_hung": "equations.fibre_concrete.bermudez_hung",
    "equations.ecpci": "equations.fibre_concrete.ecpci",
    "equations.failure": "equations.parts.failure",
    "equations.fhwa": "equations.fibre_concrete.fhwa",
    "equations.fibres": "equations.parts.fibres",
    "equations.jsce": "equations.codes.jsce",
    "equations.kwak": "equations.fibre_concrete.kwak",
    "equations.sarveghadi": "equations.fibre_concrete.sarveghadi",
    "equations.section": "equations.parts.section",
    "equations.struts": "equations.parts.struts",
    "equations.tensile": "equations.parts.tensile",
    "equations.tension_curve": "equations.parts.tension_curve",
    "equations.wang": "equations.fibre_concrete.wang",
    "equations.yang": "equations.fibre_concrete.yang",
    "fe.banded": "fe.numerics.banded",
    "fe.bfgs": "fe.numerics.bfgs",
    "fe.compiled": "fe.numerics.compiled",
    "fe.concrete": "fe.laws.concrete",
    "fe.elements": "fe.numerics.elements",
    "fe.materials": "fe.laws.materials",
    "fe.membrane": "fe.laws.membrane",
    "fe.solver": "fe.numerics.solver",
    "fe.steel": "fe.laws.steel",
    "fe.structure": "fe.numerics.structure",
    "learn.archive": "learn.storage.archive",
    "learn.baselines": "learn.learners.baselines",
    "learn.boosted": "learn.learners.boosted",
    "learn.cards": "learn.storage.cards",
    "learn.composite": "learn.tension.composite",
    "learn.correction": "learn.learners.correction",
    "learn.evaluate": "learn.scoring.evaluate",
    "learn.explain": "learn.scoring.explain",
    "learn.export": "learn.storage.export",
    "learn.gaussian_process": "learn.learners.gaussian_process",
    "learn.hybrid": "learn.hybrid.model",
    "learn.intervals": "learn.scoring.intervals",
    "learn.metrics": "learn.scoring.metrics",
    "learn.network": "learn.tension.network",
    "learn.next_tests": "learn.hybrid.next_tests",
    "learn.nonprestressed": "learn.learners.nonprestressed",
    "learn.recalibration": "learn.learners.recalibration",
    "learn.regressor": "learn.learners.regressor",
    "learn.splits": "learn.scoring.splits",
    "learn.stepwise": "learn.learners.stepwise",
    "learn.store": "learn.storage.store",
    "learn.suite": "learn.learners.suite",
    "learn.surrogate": "learn.hybrid.surrogate",
    "learn.surrogate_training": "learn.hybrid.surrogate_training",
    "learn.tension": "learn.tension.training",
    "learn.tension_search": "learn.tension.search",
    "learn.traceable": "traceable",
    "prediction.hybrid": "prediction.recommended",
    "studies.boosting": "studies.prestressed.boosting",
    "studies.calibration": "studies.reliability.calibration",
    "studies.compare": "studies.prestressed.compare",
    "studies.composite": "studies.hybrid.composite",
    "studies.databases": "studies.data.databases",
    "studies.fe_validation": "studies.fe.validation",
    "studies.girder_size": "studies.hybrid.girder_size",
    "studies.guidelines": "studies.reliability.guidelines",
    "studies.hybrid": "studies.hybrid.corrections",
    "studies.ingest": "studies.data.ingest",
    "studies.listed": "studies.data.listed",
    "studies.next_tests": "studies.hybrid.next_tests",
    "studies.nonprestressed": "studies.nonprestressed.comparison",
    "studies.rc_codes": "studies.rc.codes",
    "studies.reliability": "studies.reliability.indices",
    "studies.simulate": "studies.prestressed.simulate",
    "studies.suite": "studies.rc.suite",
    "studies.surrogate": "studies.hybrid.surrogate",
    "studies.tension": "studies.tension.presets",
    "studies.tension_variants": "studies.tension.variants",
    "studies.uncertainty": "studies.reliability.uncertainty",
    "tables.databases.hosseini": "tables.databases.sources.hosseini",
    "tables.databases.malik": "tables.databases.sources.malik",
    "tables.databases.megahed": "tables.databases.sources.megahed",
    "tables.databases.sarkhosh": "tables.databases.sources.sarkhosh",
    "tables.databases.tension_tests": "tables.databases.sources.tension_tests",
    "tables.databases.uhpc_papers": "tables.databases.sources.uhpc_papers",
    "tables.filters": "tables.databases.filters",
    "tables.formats": "tables.files.formats",
    "tables.limits": "tables.files.limits",
    "tables.numbers": "tables.columns.numbers",
    "tables.provenance": "tables.databases.provenance",
    "tables.published": "tables.databases.sources.published",
    "tables.reader": "tables.files.reader",
    "tables.writer": "tables.files.writer",
}
"""Each old module with its place now. Some old names are now packages, which pass their old contents on."""

NAMES = {
    ("cli", "cli.answers"): ("PROBLEMS_SHOWN", "predict", "tension", "analyse", "list_models"),
    ("cli", "cli.checking"): ("check",),
    ("cli", "cli.options"): (
        *("TablePath", "Out", "Models", "Strict", "InUnits"),
        *("Column", "Decimal", "Encoding", "SheetName"),
    ),
    ("cli", "cli.study"): ("init", "fetch"),
    ("equations.parts.fibres", "tables.fibres"): ("BOND_FACTORS",),
    ("learn.hybrid.surrogate", "equations.parts.flexure"): ("STRAND_YIELD",),
    ("learn.storage.store", "learn.storage.cards"): ("training_entries",),
    ("prediction.mixes", "prediction.curves"): ("tension_curves",),
    ("tables.beam_schema", "tables.fibres"): ("FIBRE_COLUMNS", "FIBRE_TYPES", "POLYMER_FIBRES"),
    ("tables.beams", "tables.fibres"): ("FIBRE_LENGTH",),
    ("tables.beams", "tables.steel"): (
        "BAR_MODULUS",
        "PRESTRESS",
        "STRAND_MODULUS",
        "STRAND_STRENGTH",
        "WEB_YIELD",
    ),
    ("tables.schema", "tables.databases.provenance"): ("has_assumed_inputs", "has_measured_inputs"),
}
"""Names that left a module: by that module's place now, and the module that they went to."""

RETIRED: dict[str, dict[str, Any]] = {
    "fe.numerics.compiled": {
        "AROUND_THE_SOLVER": {"__init__", "inputs", "materials", "model", "panel", "vtk"},
    },
}
"""Constants that nothing in Shearcast uses any more."""

ROOT = "shearcast."
_PARENTS = {old.rpartition(".")[0] for old in MODULES}
_ASKED = {*MODULES, *_PARENTS, *(module for module, _ in NAMES), *RETIRED}


def _moved(module: str, name: str) -> Any:
    """For an attribute that a module lacks."""
    if f"{module}.{name}" in MODULES:
        return import_module(f"{ROOT}{module}.{name}")
    if name in RETIRED.get(module, {}):
        return RETIRED[module][name]
    for (source, target), names in NAMES.items():
        if source == module and name in names:
            return getattr(import_module(ROOT + target), name)
    # `from package import part` asks for the attribute first, and must not load the old contents by that.
    is_part = PathFinder.find_spec(name, vars(sys.modules[ROOT + module]).get("__path__", [])) is not None
    if module in MODULES and not is_part and (name == "__all__" or not name.startswith("__")):
        contents = import_module(ROOT + MODULES[module])
        return (
            [each for each in vars(contents) if each[0] != "_"]
            if name == "__all__"
            else getattr(contents, name)
        )
    raise AttributeError(f"module {ROOT + module!r} has no attribute {name!r}")


class _WithOldAttributes(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = lambda name: _moved(self.name.removeprefix(ROOT), name)
        super().exec_module(module)


class _Alias(Loader):
    def exec_module(self, module: ModuleType) -> None:
        """The old name stands for the very same module, so that its classes are the same too."""
        sys.modules[module.__name__] = import_module(ROOT + MODULES[module.__name__.removeprefix(ROOT)])


class _Finder(MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not fullname.startswith(ROOT) or (name := fullname.removeprefix(ROOT)) not in _ASKED:
            return None
        spec = PathFinder.find_spec(fullname, path)
        if spec is None or spec.origin is None:
            return ModuleSpec(fullname, _Alias()) if name in MODULES else None
        spec.loader = _WithOldAttributes(fullname, spec.origin)
        return spec


sys.meta_path.insert(0, _Finder())
