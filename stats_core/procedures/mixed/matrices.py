"""Small matrices of decimals.

The arithmetic has 38 digits. The information matrix has the square of the condition number of the
covariance matrix, which is too much for floats if subjects differ far more than their visits do.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from decimal import Context, Decimal
from itertools import chain

from ..factorial.least_squares import dot, precisely

Vector = Sequence[Decimal]
Matrix = Sequence[Vector]

ZERO, ONE = Decimal(0), Decimal(1)
_DIGITS = 38
_LEAST_PIVOT = Decimal("1e-26")  # as a part of its scale


class Singular(ArithmeticError):
    """A matrix is not positive definite."""


def in_decimals() -> AbstractContextManager[Context]:
    return precisely(_DIGITS)


def zeros(size: int) -> list[list[Decimal]]:
    return [[ZERO] * size for _ in range(size)]


def transposed(matrix: Matrix) -> Matrix:
    return list(zip(*matrix))


def applied(matrix: Matrix, vector: Vector) -> Vector:
    return [dot(row, vector) for row in matrix]


def product(left: Matrix, right: Matrix) -> Matrix:
    columns = transposed(right)
    return [applied(columns, row) for row in left]


def sandwich(outer: Matrix, inner: Matrix) -> Matrix:
    """Return outer · inner · outer′, for a symmetric inner matrix."""
    return [applied(outer, applied(inner, row)) for row in outer]


def combination(weights: Iterable[Decimal | int], matrices: Sequence[Matrix]) -> Matrix:
    """Return the weighted sum."""
    weights = list(weights)
    return [[dot(weights, entries) for entries in zip(*rows)] for rows in zip(*matrices)]


def trace(matrix: Matrix) -> Decimal:
    return sum((row[i] for i, row in enumerate(matrix)), ZERO)


def traces_of_products(matrices: Sequence[Matrix]) -> Matrix:
    """Return tr(MᵢMⱼ) for each i and j."""
    by_rows = [list(chain(*matrix)) for matrix in matrices]
    traces = zeros(len(matrices))
    for i, matrix in enumerate(matrices):
        by_columns = list(chain(*transposed(matrix)))
        for j in range(i + 1):
            traces[i][j] = traces[j][i] = dot(by_columns, by_rows[j])
    return traces


def inverted(matrix: Matrix, scales: Vector | None = None) -> tuple[Matrix, Decimal]:
    """Return the inverse of a positive definite matrix and its determinant, by Gauss and Jordan.

    `scales` has the size that each diagonal entry had before any cancellation.
    """
    rows, determinant = [list(row) for row in matrix], ONE
    for k in range(len(rows)):
        pivot, rows[k][k] = rows[k][k], ONE
        if pivot <= _LEAST_PIVOT * abs(scales[k] if scales else matrix[k][k]):
            raise Singular
        determinant *= pivot
        rows[k] = [entry / pivot for entry in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                factor, row[k] = row[k], ZERO
                rows[i] = [entry - factor * other for entry, other in zip(row, rows[k])]
    return rows, determinant
