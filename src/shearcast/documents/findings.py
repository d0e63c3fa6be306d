"""The few things that a reader of a finished study should know first."""

import math
from collections.abc import Callable
from typing import Any

from shearcast.databases.kinds import SUITES, UHPC

Scores = dict[str, float]
Metrics = Callable[[str], dict[str, Any]]
"""Gives a stage's metrics by its folder under `reports/`."""
KINDS = {
    **{kind.name: kind.title for kind in (*SUITES.values(), UHPC)},
    "held_out": "RC beams of other compilations",
}
CLEARLY = 0.9
"""A COV below this share of another is called lower; a closer one is called alike."""


def _closest_rival(scored: dict[str, Any], model: str = "hybrid") -> tuple[Scores, str, Scores] | None:
    """The model's scores on the shared beams, and the name and scores of the other model that scatters least."""
    shared = {
        name: scores["shared"]
        for name, scores in scored["compared"].items()
        if scores.get("shared", {}).get("cov")
    }
    ours = shared.pop(model, None)
    return (ours, *min(shared.items(), key=lambda rival: rival[1]["cov"])) if ours and shared else None


def advice(scored: dict[str, Any]) -> str:
    """Which model to use on one kind of beam. No equation gives an interval, so `hybrid` is never left out."""
    if comparison := _closest_rival(scored):
        ours, name, best = comparison
        if best["cov"] < CLEARLY * ours["cov"]:
            return f"Use hybrid for an interval, and check it against {name}."
    return "Use hybrid."


def verdict(scored: dict[str, Any], model: str = "hybrid") -> str:
    """On one kind of beam: whether any other model scatters less than `model`, on the beams that they share."""
    if not (comparison := _closest_rival(scored, model)):
        return "No other model gives a value for enough of these beams to compare."
    ours, name, best = comparison
    figures = f"COV {best['cov']:.2f} against {ours['cov']:.2f} on {best['n']:.0f} shared tests"
    if best["cov"] < CLEARLY * ours["cov"]:
        return f"{name} scatters less than {model} ({figures}), and the tests reach {best['mean']:.2f} times its value."
    if ours["cov"] < CLEARLY * best["cov"]:
        return f"{model} scatters least; the next is {name} ({figures})."
    return f"{name} scatters about as much as {model} ({figures})."


def nine_in_ten(scores: Scores) -> tuple[float, float]:
    """The ratios' 5% and 95% points, if they are lognormal."""
    spread = math.sqrt(math.log(1 + scores["cov"] ** 2))
    median = scores["mean"] * math.exp(-(spread**2) / 2)
    return median * math.exp(-1.645 * spread), median * math.exp(1.645 * spread)


def _accuracy(hybrid: dict[str, Any]) -> str:
    parts = [
        f"COV {scores['cov']:.2f} on {scores['n']:.0f} {title} ({scores['coverage']:.0%} inside its 90% interval)"
        for kind, title in KINDS.items()
        if (scores := hybrid.get(kind, {}).get("unseen", {})).get("cov")
    ]
    return f"On tests that it was not fitted to, the recommended model, hybrid, has {'; '.join(parts)}."


def _splits(trees: dict[str, Any]) -> str:
    random, unseen = trees["paper_splits"]["r2"], trees["unseen"]["r2"]
    lead = "Random splits flatter a learner: " if random > unseen + 0.1 else ""
    return (
        f"{lead}XGBoost's R² is {random:.2f} on random test beams, and {unseen:.2f} on a new test programme."
    )


def _trained(name: str, entry: dict[str, Any], results: dict[str, Any]) -> str:
    if not entry:
        return f"Your model {name} is not trained: {results['skipped']}"
    return (
        f"Your model {name} has a COV of {results['models'][name]['unseen']['cov']:.2f} on {results['rows']} tests of "
        f"unseen {results['groups']} ({results['interval']['coverage']:.0%} inside its 90% interval). "
        + verdict(entry, name)
    )


def findings(metrics: Metrics, only: bool = False) -> list[str]:
    """With `only`, of a study that has nothing but the entries under `train`."""
    entries = metrics("train")["entries"].items()
    trained = [_trained(name, entry, metrics(f"train/{name}")) for name, entry in entries]
    if only:
        return trained
    hybrid, uhpc = metrics("hybrid"), metrics("ingest")["uhpc"]
    deepest = hybrid["uhpc"]["extent"]["d_mm"][1]
    assumed = f", and {uhpc['with_assumed_inputs']} of the {uhpc['rows']} have some input assumed" * bool(
        uhpc["with_assumed_inputs"]
    )
    return [
        *trained,
        _accuracy(hybrid),
        f"On UHPC beams, {verdict(hybrid['uhpc'])}",
        f"No UHPC test has an effective depth above {deepest:.0f} mm{assumed}. A deeper girder is an extrapolation.",
        _splits(metrics("prestressed/xgboost")["xgboost"]),
    ]
