"""Making a learner's estimator from its entry."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

import numpy as np

from shearcast.core.arrays import FloatArray
from shearcast.core.errors import InputError
from shearcast.learn.training.recipe import Entry

UNOBTRUSIVE: dict[str, dict[str, Any]] = {
    "xgboost": {"n_jobs": 1},
    "lightgbm": {"n_jobs": 1, "verbose": -1},
    "catboost": {"thread_count": 1, "verbose": 0, "allow_writing_files": False},
}
"""For each library of boosted trees, the settings that keep it to one core, and from printing or writing files."""
SIGNS = {
    **dict.fromkeys(("a_d", "d_mm", "N_kN"), -1),
    **dict.fromkeys(
        ("fc_MPa", "fy_MPa", "rho_w", "rho_w_pct", "b_bw", "sigma_p_MPa", "Vp_kN", "plate_mm"), 1
    ),
    **dict.fromkeys(
        ("rho_v", "rho_v_pct", "rho_v_fyv_MPa", "rho_h_pct", "rho_h_fyh_MPa", "plate_support_mm"), 1
    ),
    **dict.fromkeys(("F", "fibre_index", "vb_MPa", "Vf_pct", "fR1_MPa", "fR3_MPa", "ft_loc_MPa"), 1),
}
"""Which way a beam's shear stress may go as an input rises."""


def library_of(estimator: Any) -> str:
    return type(estimator).__module__.partition(".")[0]


def as_stored(estimator: Any, X: FloatArray) -> FloatArray:
    """Stored trees see float32. These do not round by themselves, and would split between near-equal values."""
    is_exact = type(estimator).__name__ in ("LGBMRegressor", "HistGradientBoostingRegressor")
    return X.astype(np.float32).astype(float) if is_exact else X


def _is_estimator(candidate: object) -> bool:
    """By its class, since a stack has no `predict` until it is fitted."""
    kind = candidate if isinstance(candidate, type) else type(candidate)
    return all(hasattr(kind, method) for method in ("fit", "predict", "get_params", "set_params"))


def unfitted(given: Any, /, **settings: Any) -> Any:
    """A new estimator, from another one, or from the name of its class and its `settings`."""
    from sklearn.base import clone

    if isinstance(given, str):
        try:
            given = resolve_name(given)
        except (ImportError, AttributeError, ValueError) as error:
            raise InputError(
                f"{given} cannot be imported ({error}); is it spelt right, and installed?"
            ) from None
        # A settings file may come from someone else, so nothing is called but an estimator's class.
        if not isinstance(given, type):
            raise InputError(f"{getattr(given, '__name__', 'that')} is no class of a scikit-learn estimator")
    if not _is_estimator(given):
        raise InputError(f"{getattr(given, '__name__', type(given).__name__)} is no scikit-learn estimator")
    return given(**settings) if isinstance(given, type) else clone(given)


def estimator_of(entry: Entry, seed: int, tuned: Mapping[str, Any]) -> Any:
    """A fresh estimator, with the entry's settings and then the `tuned` ones."""
    from sklearn.base import is_classifier

    estimator = unfitted(entry.estimator)
    known, library = estimator.get_params(), library_of(estimator)
    if library != "catboost" and is_classifier(estimator):
        raise InputError(f"{type(estimator).__name__} is a classifier; name a regressor")
    # These two take any keyword, so a slip would pass in silence.
    if library in ("xgboost", "lightgbm"):
        allowed = {*known, *(_lightgbm_settings() if library == "lightgbm" else ())}
        if unknown := sorted({*entry.settings, *entry.search} - allowed):
            raise InputError(f"{type(estimator).__name__} has no setting {unknown[0]}")
    seeds = [name for name in known if name.endswith("random_state")]
    usual = UNOBTRUSIVE.get(library, {}) | dict.fromkeys(seeds, seed)
    unset = {name: value for name, value in usual.items() if known.get(name) is None}
    return estimator.set_params(**{**unset, **entry.settings, **tuned})


def _lightgbm_settings() -> set[str]:
    """LightGBM is the user's own install, so it is reached by name, as her estimator is."""
    spellings = resolve_name("lightgbm.basic:_ConfigAliases")._get_all_param_aliases()
    return {name for aliases in spellings.values() for name in aliases}


def monotonic_setting(estimator: Any) -> str | None:
    """The setting that takes a sign for each column, if the estimator has one."""
    if library_of(estimator) in UNOBTRUSIVE:
        return "monotone_constraints"
    return "monotonic_cst" if "monotonic_cst" in estimator.get_params() else None
