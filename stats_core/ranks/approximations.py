"""Laws for Kruskal-Wallis's H that match more of its moments than χ² does.

They are from Kruskal and Wallis (1952), Wallace (1959), and Iman and Davenport (1976). All is
kept in fractions and rounded once, or the cases σ² = 0 and H = M would be missed.
"""

from __future__ import annotations

import math
from fractions import Fraction

from ..data.dataset import Dataset
from ..data.moments import exact_moments
from ..descriptive.ranks import as_scores
from ..distributions.base import Distribution
from ..distributions.f_beta import Beta, F
from ..distributions.gamma_chi2 import ChiSquared, Gamma
from ..errors import UndefinedError, quoted
from .cautions import way_to_exact_p

_BROKEN_DOWN = (
    "H has reached the greatest value that this approximation allows, so it has broken down and "
    "p = 0 is not to be believed."
)


def approximate(
    method: str, data: Dataset, h_top: int, h_bottom: int
) -> tuple[float, Distribution, tuple[str, ...]]:
    """Return the statistic, its law, and any note, for H = h_top / h_bottom."""

    def positive(parameter: Fraction) -> Fraction:
        if parameter <= 0:
            smallest = data.labels[data.sizes.index(min(data.sizes))]
            raise UndefinedError(
                f"The {method} approximation has no law for groups as small as {quoted(smallest)}."
                f" {way_to_exact_p(data, 'kruskal_wallis')}"
            )
        return parameter

    h, n, k = Fraction(h_top, h_bottom), sum(data.sizes), len(data.sizes)
    mu, within = Fraction(k - 1), positive(Fraction(n - k))
    variance = (
        2 * mu
        - Fraction(2 * (3 * k * k - 6 * k + n * (2 * k * k - 6 * k + 1)), 5 * n * (n + 1))
        - Fraction(6, 5) * sum(Fraction(1, size) for size in data.sizes)
    )
    if method == "kw-gamma":
        return float(h), Gamma(float(mu * mu / positive(variance)), float(variance / mu)), ()
    if method == "kw-gamma-chi2":
        df = 2 * mu * mu / positive(variance)
        return float(2 * mu * h / variance), ChiSquared(float(df)), ()
    if method.startswith("kw-beta"):
        most = Fraction(n**3 - sum(size**3 for size in data.sizes), n * (n + 1))
        df1 = positive(2 * mu * (mu * (most - mu) - variance) / (most * positive(variance)))
        df2 = positive(df1 * (most - mu) / mu)
    else:
        most, d = Fraction(n - 1), Fraction(1)
        if method.endswith("1"):
            d = positive(2 * (within * mu - variance) / ((n - 1) * positive(variance)))
        elif method.endswith("2"):
            d = positive(1 - Fraction(6 * (n + 1), (n - 1) * (5 * n + 6)))
        df1, df2 = mu * d, _satterthwaite(data) if method == "ids" else within * d
    notes = (f"{_BROKEN_DOWN} {way_to_exact_p(data, 'kruskal_wallis')}",) if h >= most else ()
    if "beta" in method and method != "kw-beta-f":
        return float(h / most), Beta(float(df1 / 2), float(df2 / 2)), notes
    # With M = N − 1, this is Wallace's W = (N − k)H / (μ(N − 1 − H)).
    f = float(h * (most - mu) / (mu * (most - h))) if h < most else math.inf
    return f, F(float(df1), float(df2)), notes


def _satterthwaite(data: Dataset) -> Fraction:
    """Return (Σνᵢuᵢ)² / Σνᵢuᵢ², where uᵢ is the variance of group i's ranks."""
    terms = [(n - 1, u) for n, (_, u) in zip(data.sizes, exact_moments(as_scores(data)))]
    squares = sum((nu * u * u for nu, u in terms), Fraction(0))
    if not squares:
        return Fraction(sum(nu for nu, _ in terms))
    return sum((nu * u for nu, u in terms), Fraction(0)) ** 2 / squares
