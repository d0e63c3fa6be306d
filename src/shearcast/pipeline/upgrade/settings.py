"""An earlier release's params.yaml with today's sections, and with its tables inside the study."""

import json
from pathlib import Path

from ruamel.yaml.comments import CommentedMap

from shearcast.core import params
from shearcast.core.errors import InputError
from shearcast.pipeline import commented_yaml, study_tables

RETIRED = {"hybrid": ("test_share", "assumed_trust")}
RETIRED_SECTIONS = ("deep", "sfrc", "rc_stirrups", "pc")
"""Each ran the slender-beam paper's learners on another kind of beam. `suite` has taken their place."""


def _add_missing(settings: CommentedMap, defaults: CommentedMap) -> None:
    """Sections and their entries; below those, the names are the user's to choose."""
    for key, section in defaults.items():
        kept = settings.setdefault(key, section)
        if isinstance(kept, dict) and key != "train":
            kept.update({name: value for name, value in section.items() if name not in kept})


def _retire(settings: CommentedMap) -> None:
    for key, names in RETIRED.items():
        for name in (name for name in names if name in settings.get(key, ())):
            words = f"no longer used: {key}.{name}, which was {settings[key].pop(name)}"
            settings.yaml_set_comment_before_after_key(key, words)
    for key in (key for key in RETIRED_SECTIONS if key in settings and "suite" in settings):
        words = f"no longer used: {key}, which was {json.dumps(settings.pop(key), default=str)}"
        settings.yaml_set_comment_before_after_key("suite", words)


def _take_tables_in(settings: CommentedMap, study: Path) -> dict[Path, Path]:
    """Gives each listed table's place in the study, by where it lies now."""
    entries = settings["ingest"]["tables"] or {}
    listed = params.checked(params.Ingest, {"tables": entries}, "ingest", study / params.PARAMS).tables
    places: dict[Path, Path] = {}
    for name, table in listed.items():
        source = (study / table.path).resolve()
        if not source.is_file():
            raise InputError(
                f"{study / params.PARAMS}, ingest.tables.{name}: there is no file {table.path}; "
                "correct its path, and upgrade again. Nothing was changed"
            )
        places[source] = study_tables.place_in(study, source, places)
        if table.path != places[source]:
            entries[name]["path"] = places[source].as_posix()
        if table.reading and table.reading.is_absolute() and table.reading.is_relative_to(study):
            entries[name]["reading"] = table.reading.relative_to(study).as_posix()
    return places


def upgraded_settings(study: Path, template: str) -> tuple[str, dict[Path, Path]]:
    """The new text of the study's params.yaml, and the places of its tables. `template` is a new study's."""
    text, before = commented_yaml.read(study / params.PARAMS)
    settings = commented_yaml.load(text)
    _add_missing(settings, commented_yaml.load_bare(template))
    _retire(settings)
    places = _take_tables_in(settings, study)
    if settings == before:
        return text, places
    commented_yaml.keep_comments(text, settings, before, commented_yaml.dump(settings))
    return commented_yaml.dump(settings), places
