"""The band solver against dense linear algebra."""

import numpy as np
import pytest

from shearcast.fe.numerics.banded import NARROW, Cholesky


def chain(nodes, reach):
    """A stiffness matrix of nodes with two unknowns, each tied to the next `reach` - 1; and its band."""
    random, size, width = np.random.default_rng(nodes), 2 * nodes, 2 * reach
    matrix = np.eye(size)
    for first in range(0, size, 2):
        part = slice(first, min(first + width, size))
        spring = random.normal(size=(part.stop - first, 3))
        matrix[part, part] += spring @ spring.T
    return matrix, np.column_stack([np.append(np.diag(matrix, -k), np.zeros(k))[:size] for k in range(width)])


@pytest.mark.parametrize(("nodes", "reach"), [(1, 1), (9, 1), (3, 5), (5, 5), (60, 13), (60, 28), (60, 29)])
def test_the_solution_is_that_of_the_dense_matrix(nodes, reach):
    matrix, band = chain(nodes, reach)
    forces = np.cos(np.arange(2 * nodes))
    factor = Cholesky(band)
    assert factor.is_definite
    assert factor.in_pairs == (2 * reach <= NARROW)
    assert factor.solve(forces.copy()) == pytest.approx(np.linalg.solve(matrix, forces), abs=1e-11)


def test_a_full_band_that_is_not_in_blocks_is_solved_too():
    matrix = 4 * np.eye(6) + np.eye(6, k=1) + np.eye(6, k=-1)
    band = np.column_stack([np.full(6, 4.0), [1, 1, 1, 1, 1, 0]])
    assert matrix @ Cholesky(band).solve(np.ones(6)) == pytest.approx(np.ones(6))


@pytest.mark.parametrize("reach", [4, 30])
@pytest.mark.parametrize("unknown", [0, 1, 40, 79])
def test_a_matrix_that_is_not_positive_definite_is_told(reach, unknown):
    band = chain(40, reach)[1]
    band[unknown, 0] = -1
    assert not Cholesky(band).is_definite
