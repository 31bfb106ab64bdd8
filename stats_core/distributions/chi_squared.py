"""The chi-squared distribution."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..special.arithmetic import Arithmetic
from ..special.incomplete import gamma_tails
from ..special.variance_ratio import ratio_quantile
from ..validation.numbers import Number
from .base import PreciseDistribution
from .densities import gamma_log_density


@dataclass(frozen=True)
class ChiSquared(PreciseDistribution):
    """The χ² distribution. `df` may be fractional.

    >>> round(ChiSquared(2).logsf(3000), 9)
    -1500.0
    """

    df: Number
    _symbol = "χ²"

    def __post_init__(self) -> None:
        self._check("df")

    def _degrees_of_freedom(self) -> tuple[Any, ...]:
        return (self.df,)

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        a, z = using.given(self.df) / 2, x / 2
        if a == 1 and z > using.smallest:  # three groups: the law is exponential
            return using.log_complement(using.number(-z)), using.number(-z)
        return gamma_tails(a, z, z - a, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        return gamma_log_density(using.given(self.df) / 2, using.given(2), x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        df = using.number(self.df)
        return df * ratio_quantile(df / 2, math.inf, using.number(p), upper, using)
