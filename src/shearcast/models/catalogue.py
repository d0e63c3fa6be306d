"""Each model's source, scope and measured accuracy."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from shearcast.core.errors import InputError
from shearcast.core.log import log
from shearcast.databases.assemble import builtin
from shearcast.databases.failure_modes import in_shear
from shearcast.databases.kinds import KINDS
from shearcast.databases.registry import BUILT_IN_KINDS
from shearcast.equations.registry import DATABASE_OF, EQUATIONS
from shearcast.learn.own.model import Fitted
from shearcast.learn.scoring.metrics import Scores, scores
from shearcast.learn.storage import store
from shearcast.learn.training.model import Learned, is_learned
from shearcast.members.beams import Beams
from shearcast.models import learners
from shearcast.models.finite_elements import FiniteElements
from shearcast.models.registry import LEARNED, described, in_folder, own_folders


def unseen_scores(card: dict[str, Any]) -> dict[str, Scores]:
    """A card's scores on unseen programmes, by what they are of; of tensile properties, the strength's."""
    if is_learned(card):
        groups, (output,) = card["training_data"]["groups"], card["outputs"]
        unseen = output["scores"].get("unseen")
        return {f"{card['of']} of unseen {groups}": unseen} if unseen else {}
    scores = card.get("scores") or {output["name"]: output["scores"] for output in card["outputs"]}
    titles = {name: kind.title for name, kind in KINDS.items()} | {
        "v_MPa": "UHPC beams",
        "ft_MPa": "tensile strengths",
    }
    database = card["training_data"].get("database")
    titles["V_kN"] = titles.get(database, "beams")

    def groups_of(name: str) -> str:
        usual = "groups of like section size (not laboratories)" if "rc" in (name, database) else "programmes"
        return card["training_data"].get(name, card["training_data"]).get("groups", usual)

    return {
        f"{titles[name]} of unseen {groups_of(name)}": by_protocol["unseen"]
        for name, by_protocol in scores.items()
        if name in titles
    }


def _accuracy(score: Scores, tests: str) -> str:
    return f"test/predicted {score['mean']:.2f}, COV {score['cov']:.2f} on {score['n']:.0f} {tests}"


def _card_accuracy(card: dict[str, Any]) -> str:
    lines = [_accuracy(score, tested) for tested, score in unseen_scores(card).items()]
    return "; ".join(lines) or "not known, since its tests had too few programmes to leave one out"


def folder_line(name: str, folder: Path) -> tuple[str, str, str, str]:
    """The catalogue's line for the model in `folder`."""
    model = in_folder(folder)
    if isinstance(model, Fitted):
        accuracy = f"its 90% interval runs from {1 / model.factor:.2f} to {model.factor:.2f} times the value"
        return name, model.source, model.scope, accuracy
    scope = model.scope
    if isinstance(model, Learned):
        scope += f"; it gives {model.other_target}" * bool(model.other_target)
        scope += f"; it needs your columns {', '.join(model.user_columns)}" * bool(model.user_columns)
    return name, model.source, scope, _card_accuracy(store.read_card(folder))


def _own_lines(models: Path | None, taken: Collection[str]) -> Iterator[tuple[str, str, str, str]]:
    for name, folder in own_folders(models).items():
        if name not in taken:
            try:
                yield folder_line(name, folder)
            except InputError as error:
                log.warning("%s is left out: %s", name, error)


def catalogue(models: Path | None = None) -> pd.DataFrame:
    """Equations are scored on the built-in tests here and now; learners' scores come from their cards."""
    tests = {name: Beams.from_values(in_shear(builtin(name).rows)) for name in BUILT_IN_KINDS}
    lines = []
    for equation in EQUATIONS.values():
        name = DATABASE_OF[equation.name]
        accuracy = "no such tests are built in; `shearcast fetch`, then `dvc repro`"
        if name in tests:
            score = scores(tests[name].V_test, equation.where_it_applies(tests[name]))
            accuracy = _accuracy(score, f"built-in {KINDS[name].title} of its kind")
        lines.append((equation.name, equation.source, equation.scope, accuracy))
    hybrid = store.find("hybrid", models)
    fe_scores = store.read_card(hybrid).get("finite_elements") if hybrid else None
    analysis = FiniteElements()
    lines.append(
        (
            analysis.name,
            analysis.source,
            analysis.scope,
            _accuracy(fe_scores, "UHPC beams of unseen programmes") if fe_scores else "run `dvc repro`",
        )
    )
    for name in (*LEARNED, *learners.beam_models(models), *learners.mix_models(models)):
        (source, scope), accuracy = described(name), "not trained here; run `dvc repro`"
        if best := learners.best(name, models):
            source = f"the best of its suite, {best}"
        if folder := store.find(best or learners.MIX_FOLDERS.get(name, name), models):
            accuracy = _card_accuracy(store.read_card(folder))
        lines.insert(0 if name == "hybrid" else len(lines), (name, source, scope, accuracy))
    lines += _own_lines(models, [line[0] for line in lines])
    return pd.DataFrame(lines, columns=["model", "source", "scope", "accuracy"])
