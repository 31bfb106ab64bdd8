"""Standard errors and F tests that hold in small samples, by Kenward and Roger (1997).

The symbols are those of `reml.py`. W is the inverse of the information about θ.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from ..factorial.least_squares import dot
from .matrices import (
    Matrix,
    Vector,
    applied,
    combination,
    inverted,
    product,
    sandwich,
    trace,
    traces_of_products,
    zeros,
)
from .reml import Derivatives
from .sums import Pattern

_NEARLY_ZERO = Decimal("1e-7")
_STABLE_DF, _MOST_DEPARTURE = 3, Decimal("0.1")


class FTest(NamedTuple):
    """The method matches two moments of F, and is not reliable where those barely exist."""

    statistic: Decimal
    df_error: Decimal
    is_reliable: bool = True


class Combinations(NamedTuple):
    """The estimates Lβ, with LΦL′, its adjusted form, its derivative by each θᵢ, and W."""

    estimates: Vector
    covariance: Matrix
    adjusted: Matrix
    derivatives: Sequence[Matrix]
    w: Matrix

    def one(self, weights: Mapping[int, int]) -> tuple[Decimal, Decimal, Decimal]:
        """Return a weighted sum of the estimates, its variance and its degrees of freedom.

        For one row, the formula of the degrees of freedom reduces to Satterthwaite's.
        """
        places = [(i, j, x * y) for i, x in weights.items() for j, y in weights.items()]

        def quadratic(matrix: Matrix) -> Decimal:
            return Decimal(sum(weight * matrix[i][j] for i, j, weight in places))

        gradient = list(map(quadratic, self.derivatives))
        df = 2 * quadratic(self.covariance) ** 2 / dot(gradient, applied(self.w, gradient))
        estimate = dot(weights.values(), (self.estimates[i] for i in weights))
        return estimate, quadratic(self.adjusted), df

    def test(self) -> FTest:
        """Test whether all the combinations are 0."""
        rows, (precision, _) = len(self.estimates), inverted(self.covariance)
        m = [product(precision, derivative) for derivative in self.derivatives]
        traces = list(map(trace, m))
        wald = dot(self.estimates, applied(inverted(self.adjusted)[0], self.estimates)) / rows
        a1 = dot(traces, applied(self.w, traces))
        a2 = Decimal(sum(map(dot, self.w, traces_of_products(m))))
        b = (a1 + 6 * a2) / (2 * rows)
        g = ((rows + 1) * a1 - (rows + 4) * a2) / ((rows + 2) * a2)
        divisor = 3 * rows + 2 * (1 - g)
        c1, c2, c3 = g / divisor, (rows - g) / divisor, (rows + 2 - g) / divisor
        # The paper's formulas, arranged so that balanced designs divide by 0 only at df = 2.
        inverse_mean = 1 - a2 / rows
        if max(abs(inverse_mean), abs(1 - c2 * b)) < _NEARLY_ZERO:
            return FTest(2 * b / divisor * wald, Decimal(2))
        ratio = inverse_mean / (1 - c2 * b)
        df = 4 + (rows + 2) * (1 - c3 * b) / ((1 + c1 * b) * ratio**2 - (1 - c3 * b))
        scale = df * inverse_mean / (df - 2)
        if not (df > 0 and scale > 0):
            return FTest(wald, 2 * rows / a2, is_reliable=False)
        departure = abs(scale / (df * b / divisor) - 1)  # from the scale of an exact test
        return FTest(scale * wald, df, is_reliable=df >= _STABLE_DF or departure < _MOST_DEPARTURE)


class KenwardRoger:
    """A fit at its maximum, with the adjusted covariance Φ + 2Φ[Σ Wᵢⱼ(Qᵢⱼ − PᵢΦPⱼ)]Φ."""

    def __init__(self, derivatives: Derivatives, information: Matrix) -> None:
        fit, self._p = derivatives.fit, derivatives.p
        self._fit = fit
        self._w = derivatives.inverse_of(information, range(len(fit.theta)))
        of_z = fit.sums.weighted(list(map(self._weighted_q, fit.sums.patterns, fit.precisions)))
        of_q = [row[:-1] for row in of_z[:-1]]
        of_p = [
            product(product(p, fit.phi), combination(weights, self._p))
            for p, weights in zip(self._p, self._w)
        ]
        inner = combination([1] + [-1] * len(of_p), [of_q, *of_p])
        self._adjusted = combination([1, 2], [fit.phi, sandwich(fit.phi, inner)])

    def _weighted_q(self, pattern: Pattern, precision: Matrix) -> Matrix:
        """Return Σ Wᵢⱼ V⁻¹GᵢV⁻¹GⱼV⁻¹."""
        entries = pattern.basis_entries
        inner = zeros(len(precision))
        for i, a, b, first in entries:
            for j, c, d, second in entries:
                inner[a][d] += first * second * self._w[i][j] * precision[b][c]
        return sandwich(precision, inner)

    def combinations(self, rows: Matrix) -> Combinations:
        """`rows` is L."""
        fit = self._fit
        weighted = product(rows, fit.phi)
        return Combinations(
            estimates=applied(rows, fit.beta),
            covariance=[applied(rows, row) for row in weighted],
            adjusted=sandwich(rows, self._adjusted),
            derivatives=[sandwich(weighted, p) for p in self._p],
            w=self._w,
        )
