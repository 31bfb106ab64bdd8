"""Restricted maximum likelihood (REML), for any covariance that is linear in its parameters.

With V = Σ θᵢGᵢ, the estimates β have the covariance Φ = (X′V⁻¹X)⁻¹ and leave the residuals r. Let

    Pᵢ = X′V⁻¹GᵢV⁻¹X        Qᵢⱼ = X′V⁻¹GᵢV⁻¹GⱼV⁻¹X        uᵢ = X′V⁻¹GᵢV⁻¹r.

Then the log-likelihood has these derivatives (Harville 1977):

    scoreᵢ = ½[r′V⁻¹GᵢV⁻¹r + tr(ΦPᵢ) − tr(V⁻¹Gᵢ)]
    expectedᵢⱼ = ½[tr(V⁻¹GᵢV⁻¹Gⱼ) − 2tr(ΦQᵢⱼ) + tr(ΦPᵢΦPⱼ)]
    observedᵢⱼ = r′V⁻¹GᵢV⁻¹GⱼV⁻¹r − uᵢ′Φuⱼ − expectedᵢⱼ
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial

from ..exact.budget import Meter
from ..factorial.least_squares import dot
from .matrices import (
    ZERO,
    Matrix,
    Singular,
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
from .sums import Pattern, Sparse, Sums

_MOST_STEPS = 200  # most fits take under 10, but a nearly singular V takes far more
_MOST_HALVINGS = 40
_CONVERGED = Decimal("1e-18")  # the squared length of a step, in standard errors
_ROUNDING = Decimal("1e-12")  # of the log-likelihood
_PART_OF_A_STEP = 0.2  # of the work that is left, as a guess for the progress


def covariance_of(pattern: Pattern, theta: Vector, n_visits: int) -> Matrix:
    """Return V at the pattern's own visits."""
    whole = zeros(n_visits)
    for parameter, entries in zip(theta, pattern.basis):
        for a, b, value in entries:
            whole[a][b] += parameter * value
    return [[whole[a][b] for b in pattern.visits] for a in pattern.visits]


class Fit:
    """The generalised least squares at some θ. `precisions` has each pattern's V⁻¹."""

    def __init__(self, sums: Sums, theta: Vector) -> None:
        self.sums, self.theta = sums, theta
        self.precisions: list[Matrix] = []
        log_determinants = ZERO
        for pattern in sums.patterns:
            inverse, determinant = inverted(covariance_of(pattern, theta, sums.n_visits))
            log_determinants += pattern.n * determinant.ln()
            precision = zeros(sums.n_visits)
            for a, row in zip(pattern.visits, inverse):
                for b, entry in zip(pattern.visits, row):
                    precision[a][b] = entry
            self.precisions.append(precision)
        *rows, (*with_outcome, squares) = sums.weighted(self.precisions)
        self.phi, determinant = inverted([row[:-1] for row in rows])
        self.beta = applied(self.phi, with_outcome)
        squares -= dot(self.beta, with_outcome)
        self.log_likelihood = -(log_determinants + determinant.ln() + squares) / 2


class Derivatives:
    """The score and both kinds of information, at a fit. `p` has the Pᵢ."""

    def __init__(self, fit: Fit, advance: Callable[[], None]) -> None:
        """`advance` is called once for each parameter."""
        sums, phi, self.fit = fit.sums, fit.phi, fit
        residual = [*(-b for b in fit.beta), Decimal(1)]  # since r = Z · residual
        self.p: list[Matrix] = []
        self.score: list[Decimal] = []
        u, phi_p = [], []
        for i in range(len(fit.theta)):
            each = [(pattern.basis[i], k) for pattern, k in zip(sums.patterns, fit.precisions)]
            of_z = sums.weighted([_between(k, g) for g, k in each])
            self.p.append([row[:-1] for row in of_z[:-1]])
            phi_p.append(product(phi, self.p[i]))
            with_residuals = applied(of_z, residual)
            u.append(with_residuals[:-1])
            traces = (sum(value * k[a][b] for a, b, value in g) for g, k in each)
            expected_squares = dot((p.n for p in sums.patterns), traces) - trace(phi_p[i])
            self.score.append((dot(residual, with_residuals) - expected_squares) / 2)
            advance()

        padded_phi = [*([*row, ZERO] for row in phi), [ZERO] * len(residual)]
        squared_residual = [[x * y for y in residual] for x in residual]
        of_v = self._traces(
            [combination([p.n], [k]) for p, k in zip(sums.patterns, fit.precisions)]
        )
        of_q, of_r = (
            self._traces(list(map(sandwich, fit.precisions, sums.by_pattern(inner))))
            for inner in (padded_phi, squared_residual)
        )
        half = Decimal("0.5")
        self.expected = combination([half, -1, half], [of_v, of_q, traces_of_products(phi_p)])
        self.observed = combination([1, -1, -1], [of_r, sandwich(u, phi), self.expected])
        self._scales = [row[i] for i, row in enumerate(of_v)]

    def _traces(self, matrices: Sequence[Matrix]) -> Matrix:
        """Return the sum over the patterns of tr(GᵢV⁻¹GⱼM), given each one's symmetric M."""
        total = zeros(len(self.fit.theta))
        for pattern, k, m in zip(self.fit.sums.patterns, self.fit.precisions, matrices):
            entries = pattern.basis_entries
            for i, a, b, first in entries:
                line, k_b, m_a = total[i], k[b], m[a]
                for j, c, d, second in entries:
                    line[j] += first * second * k_b[c] * m_a[d]
        return total

    def inverse_of(self, information: Matrix, free: Sequence[int]) -> Matrix:
        """Invert the part that concerns these parameters."""
        part = [[information[i][j] for j in free] for i in free]
        return inverted(part, [self._scales[i] for i in free])[0]

    def steps(self, free: Sequence[int]) -> list[Vector]:
        """Return the step of Fisher scoring, which is safe, and any of Newton's, which is fast."""
        inverses = [self.inverse_of(self.expected, free)]
        with suppress(Singular):
            inverses.append(self.inverse_of(self.observed, free))
        score = [self.score[i] for i in free]
        steps = (dict(zip(free, applied(inverse, score))) for inverse in inverses)
        return [[step.get(i, ZERO) for i in range(len(self.score))] for step in steps]


def _between(precision: Matrix, g: Sparse) -> Matrix:
    """Return V⁻¹GV⁻¹."""
    total = zeros(len(precision))
    for a, b, value in g:
        for c, left in enumerate(precision[a]):
            if left:
                left *= value
                total[c] = [entry + left * right for entry, right in zip(total[c], precision[b])]
    return total


def maximised(sums: Sums, start: Vector, bounded: Collection[int], meter: Meter) -> Derivatives:
    """Climb to the maximum. The `bounded` parameters stop at 0.

    Raises `Singular` if there is no single maximum at which V is positive definite.
    """
    fit, left = Fit(sums, start), 1.0
    for _ in range(_MOST_STEPS):
        part = _PART_OF_A_STEP * left
        left -= part
        derivatives = Derivatives(fit, partial(meter.advance, part / len(start)))
        free = [
            i
            for i, (parameter, score) in enumerate(zip(fit.theta, derivatives.score))
            if i not in bounded or parameter > 0 or score > 0
        ]
        steps = derivatives.steps(free)
        if dot(steps[0], derivatives.score) < _CONVERGED:
            return derivatives
        fit = _climbed(fit, steps, bounded)
    raise Singular


def _climbed(fit: Fit, steps: Sequence[Vector], bounded: Collection[int]) -> Fit:
    """Take the best of the steps, halved as often as it takes to climb."""

    def reached(length: Decimal) -> Iterator[Fit]:
        for step in steps:
            theta = [parameter + length * change for parameter, change in zip(fit.theta, step)]
            with suppress(Singular):
                yield Fit(
                    fit.sums, [max(t, ZERO) if i in bounded else t for i, t in enumerate(theta)]
                )

    for halvings in range(_MOST_HALVINGS):
        best = max(reached(Decimal(2) ** -halvings), key=lambda f: f.log_likelihood, default=None)
        if best and best.log_likelihood > fit.log_likelihood - _ROUNDING:
            return best
    raise Singular
