"""The one place that fills what a table does not give.

`rules` has every number, and `estimates` every formula. `cells` applies them to a table, `tension` to what crosses a
crack, and `columns` to the inputs of a model that is traced into ONNX.
"""
