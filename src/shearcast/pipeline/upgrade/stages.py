"""An earlier release's dvc.yaml with today's stages in place of that release's."""

import re
from pathlib import Path
from typing import Any

from ruamel.yaml.comments import CommentedMap

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.pipeline import commented_yaml

SCRIPTS = {
    "xgboost": "train_xgboost",
    "suite": "train_suite",
    "tension": "train_tension",
    "fe": "fe_validation",
}
"""The scripts that earlier releases ran, where they were not named after their stage."""
RETIRED = ("head_start",)
OUR_FILES = re.compile(
    r"(\.code|models|reports|data/(processed|simulated|listed|external|designs\.csv))(/.*)?"
    r"|pipelines|.*/shearcast|\$\{item\.path\}"
)
"""What our stages have depended on, besides their scripts. Any other dependency is the user's."""
OUR_KEYS = {"cmd", "deps", "params", "outs", "metrics", "plots"}
OUTDATED_COMMENTS = re.compile(
    r"(?m)^ *# (Its dependency in \.code/|First, and surrogate as late|Notices an? .* Shearcast, after which).*\n"
)


def _body(stage: Any) -> Any:
    return stage.get("do", stage)


def _script(name: str) -> str:
    return rf"pipelines/(train_hybrid|{re.escape(SCRIPTS.get(name, name))})\.py"


def _is_ours(name: str, stage: Any) -> bool:
    """Whether it still has the command that a release gave it."""
    arguments = r'( "?\$\{[\w.]+\}"?)*'
    commands = (
        rf"(\$\{{python\}} (-m shearcast\.dependencies|{_script(name)})|shearcast stage \S+){arguments}"
    )
    return re.fullmatch(commands, str(_body(stage).get("cmd"))) is not None


def _renewed(name: str, stage: Any, todays: Any) -> Any:
    """Today's stage with what the user has added to the old one, such as `frozen` or a dependency."""
    old, new = _body(stage), _body(todays)
    new |= {key: value for key, value in old.items() if key not in OUR_KEYS and key not in new}
    for path in map(str, old.get("deps", ())):
        if not OUR_FILES.fullmatch(path) and not re.fullmatch(_script(name), path):
            new.setdefault("deps", []).append(path)
    return stage if todays == stage else todays


def _without_makers_python(content: CommentedMap) -> None:
    """The user's own stages may go on using the variable; it now names the activated environment's Python."""
    for variables in content.get("vars", ()):
        if isinstance(variables, dict) and "python" in variables:
            variables["python"] = "python"


def _watch_the_package(stage: Any) -> None:
    """A script of the user's had a digest of its own in .code/."""
    paths = _body(stage).get("deps", [])
    for position, path in enumerate(paths):
        if str(path).startswith(".code/") and path not in (".code/tables", ".code/tracking"):
            paths[position] = ".code/package"


def upgraded_stages(path: Path, template: str) -> str:
    """The new text of the dvc.yaml at `path`. `template` is that of a new study."""
    original, before = commented_yaml.read(path)
    if not isinstance(before.get("stages"), dict) or not any(
        _is_ours(name, stage) for name, stage in before["stages"].items()
    ):
        raise InputError(f"{path}: it has none of Shearcast's stages, so this is no study")
    text = OUTDATED_COMMENTS.sub("", original)
    content, todays = commented_yaml.load(text), commented_yaml.load_bare(template)["stages"]
    stages = content["stages"]
    for name, stage in list(stages.items()):
        if name in RETIRED and _is_ours(name, stage):
            del stages[name]
        elif name in todays and _is_ours(name, stage):
            stages[name] = _renewed(name, stage, todays[name])
        else:
            _watch_the_package(stage)
            if name in todays:
                log.warning("The stage %s keeps your command; ours is `%s`", name, _body(todays[name])["cmd"])
    for position, name in enumerate(todays):
        if name not in stages:
            stages.insert(position, name, todays[name])
    _without_makers_python(content)
    if content == before:
        return original
    former = commented_yaml.load(text)["stages"]
    commented_yaml.keep_comments(text, stages, former, commented_yaml.dump(content))
    return commented_yaml.dump(content)
