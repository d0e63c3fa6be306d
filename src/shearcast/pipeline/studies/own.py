"""The user's own formulas and estimators in params.yaml: each is fitted, scored, explained and calibrated."""

from shearcast.core import params
from shearcast.core.errors import InputError
from shearcast.core.runs import Run
from shearcast.databases import listed
from shearcast.databases.kinds import KINDS, SUITES
from shearcast.databases.registry import DATABASES
from shearcast.learn.own.variables import USUAL, variables
from shearcast.learn.scoring.metrics import scores
from shearcast.learn.training.comparison import AVERAGE
from shearcast.learn.training.estimators import unfitted
from shearcast.learn.training.model import Learned
from shearcast.members.beams import USER, Beams
from shearcast.models.registry import OWN
from shearcast.pipeline.studies import records
from shearcast.pipeline.studies.data import databases
from shearcast.pipeline.studies.outputs import MODELS, Outputs, outputs
from shearcast.pipeline.studies.training.settings import TAKEN, Suite
from shearcast.pipeline.studies.training.sources import user_columns
from shearcast.report import figures, paper_figures, style
from shearcast.research import fits
from shearcast.research.explanations import explained


def _fit(name: str, entry: params.OwnModel) -> fits.Fit:
    if entry.database not in KINDS:
        raise InputError(f"the database is one of {', '.join(KINDS)}")
    try:
        given = unfitted(entry.estimator, **entry.settings) if entry.estimator else entry.formula
    except TypeError as error:
        raise InputError(f"{entry.estimator} cannot be made ({error})") from None
    if entry.estimator and entry.formula:
        raise InputError("give either a formula or an estimator")
    law, rows = (
        fits.chosen_law(given, entry.refit, entry.coefficients, entry.inputs),
        databases.read_database(entry.database),
    )
    if entry.formula:
        tables = params.load(params.Ingest, "ingest").tables
        for table in (table for source, table in tables.items() if (rows["source"] == source).any()):
            law = law.in_table(listed.read(table.path, databases.reading_of(table), table.database))
        if headers := list(law.naming.headers.values()):
            read = {USER + header: rows[header] for header in headers if header in rows}
            rows = rows.join(user_columns(rows, headers, tables)[0]).assign(**read)
    return fits.fit_tests(
        name, law, rows.assign(flags=""), Beams.from_values(rows), databases.credits(entry.database)
    )


def _record(out: Outputs, name: str, entry: params.OwnModel, fit: fits.Fit) -> None:
    data, folder = databases.dataset(entry.database), out.root / MODELS / OWN / name
    fit.model.save(folder)
    kinds, V, shap = (
        style.kinds(data.rows),
        fit.trial.predicted[name].to_numpy(),
        explained(fit.model, fit.beams),
    )
    pictures = [
        out.figure(f"{name}_parity", figures.parity({name: figures.Pairs(data.y, V, kinds)})),
        out.figure(
            f"{name}_trends", figures.trends({name: data.y / V}, variables(fit.beams)[list(USUAL[:4])], kinds)
        ),
        out.figure(
            f"{name}_shap",
            paper_figures.against_inputs(
                shap.values, shap.inputs, kinds.iloc[shap.inputs.index], "SHAP value (MPa)", 0
            ),
        ),
    ]
    out.table(f"{name}_scores", fit.scores)
    out.table(f"{name}_coefficients", fit.coefficients)
    # Its run stands among those of the database's suite.
    is_taken = entry.database in SUITES and name in (AVERAGE, *params.load(Suite, "suite").learners)
    run_name = f"{OWN}_{name}" if is_taken else name
    out.table(
        f"{name}_predictions",
        data.rows[records.TEST_COLUMNS].assign(**{f"{run_name}_unseen_V_kN": fit.fitting.unseen}),
    )
    found = {"fitted": scores(data.y, fit.fitting.fitted)} | (
        {} if fit.fitting.unseen is None else {"unseen": scores(data.y, V)}
    )
    factor = {"resistance_factor": fit.resistance_factor[0]} if fit.resistance_factor else {}
    out.metrics["models"][name] = {
        "title": fit.model.title,
        "kind": KINDS[entry.database].title,
        "findings": fit.findings,
        **found,
        **factor,
    }
    settings = entry.model_dump(exclude_defaults=True) | dict(
        zip(fit.coefficients["coefficient"], fit.coefficients["value"], strict=True)
    )
    experiment = "prestressed" if entry.database == "uhpc" else entry.database
    record = Run(
        experiment, run_name, settings, records.flat(found) | factor, data.name, data.digest, pictures
    )
    if isinstance(fit.model, Learned):
        registered = f"{OWN}_{name}" if name.casefold() in (*TAKEN, *DATABASES) else name
        record = record.with_model(MODELS / OWN / name, pictures, registered)
    out.runs.append(record)


def run(settings: params.Own) -> None:
    with outputs(OWN, MODELS / OWN, headlines="all") as out:
        (out.root / MODELS / OWN).mkdir(parents=True)
        out.metrics["models"] = {}
        for name, entry in (settings.models or {}).items():
            try:
                _record(out, name, entry, _fit(name, entry))
            except InputError as error:
                raise InputError(f"params.yaml, own.models.{name}: {error}") from None
