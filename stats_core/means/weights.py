"""The kernel of the tests that weight each group by its precision."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..data.dataset import Dataset
from ..data.moments import moments_of


class Weighted:
    """With wᵢ = nᵢ/(φᵢvᵢ): the shares h, each tᵢ² = wᵢ(mᵢ − c̄)², their sum Q, and λ."""

    def __init__(
        self,
        data: Dataset,
        test: str,
        inflation: Callable[[int], float] = lambda n: 1,
        least: int = 2,
    ) -> None:
        moments = moments_of(data)
        moments.require_own_variances(test, least)
        weights = [n / (inflation(n) * v) for n, v in zip(moments.sizes, moments.variances)]
        total = math.fsum(weights)
        self.k = moments.k
        self.nu = [n - 1 for n in moments.sizes]
        self.h = [w / total for w in weights]
        self.t_squared = [w * d * d for w, d in zip(weights, moments.deviations(weights))]
        self.q = math.fsum(self.t_squared)
        self.lambda_ = math.fsum([(1 - h) ** 2 / nu for h, nu in zip(self.h, self.nu)])
