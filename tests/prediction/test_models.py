"""One interface for every model, by name, by folder or as an object."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

import shearcast
from samples import GIRDER, RC_BEAM, table
from shearcast.core.notes import Kind, of_kind
from shearcast.learn.storage import store
from shearcast.models.registry import MODELS

MINE = shearcast.Equation(
    "mine",
    "Mine",
    "our paper",
    "RC beams",
    lambda b, options: shearcast.Capacity(0.2 * np.sqrt(b.fc) * b.bw * b.d),
)


@pytest.mark.parametrize("name", MODELS)
def test_every_model_has_the_interface_and_answers_alike_by_name_and_as_an_object(name):
    model, frame = shearcast.get_model(name), table(GIRDER | {"Aps_mm2": 0, "fpe_MPa": 0, "As_mm2": 4000})
    assert isinstance(model, shearcast.Model) and model.name == name and model.title and model.scope
    assert shearcast.predict(frame, model).equals(shearcast.predict(frame, name))


def test_a_users_equation_is_predicted_and_ranked():
    tests = table(RC_BEAM, *({"V_test_kN": 170 + 10 * n, "fc_MPa": 36 + n, "id": f"B{n}"} for n in range(6)))
    assert shearcast.predict(tests, MINE)["V_mine_kN"][0] == pytest.approx(0.2 * 6 * 150)
    assert set(shearcast.evaluate(tests, [MINE, "csa"])["model"]) == {"mine", "csa"}


def test_a_models_folder_stands_for_it():
    by_folder = shearcast.predict(table(RC_BEAM), str(store.SHIPPED / "hybrid"))
    assert by_folder.equals(shearcast.predict(table(RC_BEAM), "hybrid"))


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (3, "is no model"),
        ([replace(MINE, name="csa"), "csa"], "two different models"),
        (store.SHIPPED / "tension", "of mixes"),
    ],
)
def test_what_is_no_model_is_named(model, words):
    with pytest.raises(shearcast.InputError, match=words):
        shearcast.predict(table(RC_BEAM), model)


def test_notes_carry_their_kind_and_column_even_to_another_process():
    found = shearcast.get_model("fhwa")(
        shearcast.read_beams(table(GIRDER, {"Ec_MPa": None, "d_mm": 200, "a_mm": 600}))
    )
    notes = pickle.loads(pickle.dumps(found.assumptions | found.notes))
    assert "Ec_MPa" in [note.column for note in of_kind(notes, Kind.ASSUMED)]
    assert [note.column for note in of_kind(notes, Kind.OUTSIDE)] == ["d_mm"]
