"""What the results of the rank tests on independent groups share."""

from __future__ import annotations

from typing import ClassVar

from ..data.dataset import Dataset
from ..descriptive.ranks import ranks_of
from .effects import share_of_variation
from .no_spread import ratio
from .result import Measure, Result


class RankResult(Result):
    """The result of a test that sees only the order of the values."""

    _center = "mean rank"
    _assumes: ClassVar[tuple[str, ...]] = ("spread",)
    _effect = share_of_variation("epsilon_squared", "ε²", "ranks")

    def _effect_size(self, data: Dataset, eta_squared: Measure) -> float:
        (between, under), (total, twelve) = ranks_of(data).ss_between(), ranks_of(data).ss_total()
        return ratio(between * twelve, under * total)
