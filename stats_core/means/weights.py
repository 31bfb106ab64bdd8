"""The kernel of the tests that weight each group by its precision."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..data.moments import Moments


class Weighted:
    """With wᵢ = nᵢ/(φᵢvᵢ): the shares h, each tᵢ² = wᵢ(mᵢ − c̄)², their sum Q, and λ."""

    def __init__(
        self,
        moments: Moments,
        test: str,
        inflation: Callable[[int], float] = lambda n: 1,
        least: int = 2,
    ) -> None:
        moments.require_own_variances(test, least)
        weights = [n / (inflation(n) * v) for n, v in zip(moments.sizes, moments.variances)]
        total = math.fsum(weights)
        self.k = moments.k
        self.nu = [n - 1 for n in moments.sizes]
        self.h = [w / total for w in weights]
        self.t_squared = [w * d * d for w, d in zip(weights, moments.deviations(weights))]
        self.q = math.fsum(self.t_squared)
        self.lambda_ = math.fsum([(1 - h) ** 2 / nu for h, nu in zip(self.h, self.nu)])

    def welch(self) -> float:
        """Return Q / (k − 1 + 2(k − 2)λ/(k + 1))."""
        return self.q / (self.k - 1 + 2 * (self.k - 2) * self.lambda_ / (self.k + 1))

    def welch_df(self) -> tuple[int, float]:
        return self.k - 1, (self.k * self.k - 1) / (3 * self.lambda_)
