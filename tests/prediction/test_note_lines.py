"""How the notes of many models become one line for each row."""

import numpy as np

from shearcast.core.notes import as_text, by_model


def test_a_rows_line_is_what_it_would_be_alone():
    random, count = np.random.default_rng(0), 200
    remarks = {
        model: {f"note {number}": random.random(count) < 0.3 for number in random.permutation(12)[:9]}
        for model in "abcdef"
    }
    lines = as_text(by_model(remarks), count)
    for row in range(count):
        owners = {}
        for model, notes in remarks.items():
            for text in (text for text, rows in notes.items() if rows[row]):
                owners.setdefault(text, []).append(model)
        assert lines[row] == "; ".join(f"{', '.join(models)}: {text}" for text, models in owners.items())


def test_rows_without_notes_get_empty_lines():
    assert as_text({"a": np.array([False, True]), "b": np.zeros(2, dtype=bool)}, 2).tolist() == ["", "a"]
    assert as_text({}, 2).tolist() == ["", ""]
