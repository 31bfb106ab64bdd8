"""The gamma distribution."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from ..special.arithmetic import Arithmetic, FloatsFallShort
from ..special.incomplete import gamma_tails
from ..special.variance_ratio import ratio_quantile
from ..validation.numbers import Number
from .base import PreciseDistribution
from .densities import gamma_log_density, refuse_floats_if_narrow


@dataclass(frozen=True)
class Gamma(PreciseDistribution):
    """The gamma distribution, with mean shape × scale.

    >>> round(Gamma(1, 10).ppf(0.5), 6)
    6.931472
    """

    shape: Number
    scale: Number = 1

    def __post_init__(self) -> None:
        self._check("shape")
        self._check("scale")

    def _tails(self, x: float, using: Arithmetic) -> tuple[float, ...]:
        a, z = using.given(self.shape), x / using.given(self.scale)
        refuse_floats_if_narrow(a, using)
        return gamma_tails(a, z, z - a, using)

    def _log_density(self, x: float, using: Arithmetic) -> float:
        return gamma_log_density(using.given(self.shape), using.given(self.scale), x, using)

    def _quantile(self, p: Any, upper: bool, using: Arithmetic) -> float:
        a, scale = using.number(self.shape), using.number(self.scale)
        if not scale > using.smallest:
            raise FloatsFallShort
        return a * ratio_quantile(a, math.inf, using.number(p), upper, using) * scale
