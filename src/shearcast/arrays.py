"""Names for the array types that pass between modules."""

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.intp]

Notes = dict[str, BoolArray]
"""Each remark, with the rows that it is about."""
