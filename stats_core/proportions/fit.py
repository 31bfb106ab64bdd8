"""Pearson's test of counts against given proportions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..data.categories import read_categories
from ..distributions.gamma_chi2 import ChiSquared
from ..results.counts import GoodnessOfFitResult
from ..results.result import outcome
from ..validation.numbers import Number, to_float
from .cautions import FEW_EXPECTED, LEAST_EXPECTED

_ADVICE = " For an exact p, use binomial_test, on one category against the rest."


def goodness_of_fit(
    counts: Mapping[Any, int] | Iterable[int],
    *,
    expected: Mapping[Any, Number] | Iterable[Number] | None = None,
) -> GoodnessOfFitResult:
    """Test that cases fall into categories in the proportions `expected`, by default equal ones.

    χ² = Σ(o − e)²/e, on categories − 1 degrees of freedom. `expected` holds weights in any scale,
    fixed before the counts were seen. Two mappings are matched by name.

    >>> result = goodness_of_fit({"tall": 70, "short": 30}, expected={"short": 1, "tall": 3})
    >>> result.expected, round(result.statistic, 4)
    ((75.0, 25.0), 1.3333)

    Pearson (1900), Philosophical Magazine 50.
    """
    data, weights = read_categories(counts, expected)
    scale = data.n / sum(weights, Fraction(0))
    means = [weight * scale for weight in weights]
    statistic = misfit(data.sizes, means)
    notes = (FEW_EXPECTED + _ADVICE,) * (min(means) < LEAST_EXPECTED)
    law = ChiSquared(len(means) - 1)
    return GoodnessOfFitResult(
        **outcome("Pearson's χ² test of fit", data, statistic, law, notes),
        observed=data.sizes,
        expected=tuple(map(float, means)),
    )


def misfit(observed: Iterable[Any], expected: Iterable[Fraction]) -> float:
    """Return Σ(o − e)²/e, each term exact."""
    return math.fsum(to_float((o - e) ** 2 / e) for o, e in zip(observed, expected))
