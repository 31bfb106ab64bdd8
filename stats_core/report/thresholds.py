"""The thresholds of a gate, and the ratios at which they lie."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal, NamedTuple

from ..data.measures import Better
from ..data.validation.options import as_printed
from ..results.formatting import percent_text

Verdict = Literal["regression", "within", "inconclusive"]
Side = Literal["greater", "less"]


class Limit(NamedTuple):
    """A ratio, and the side of it that fails."""

    ratio: Fraction
    side: Side

    @property
    def safe_side(self) -> Side:
        return "less" if self.side == "greater" else "greater"

    def is_passed_by(self, ratio: float) -> bool:
        return ratio > self.ratio if self.side == "greater" else ratio < self.ratio

    def narrowed(self, step: float) -> Limit:
        """Move the limit to its safe side by a relative step."""
        factor = 1 + Fraction(step)
        return self._replace(ratio=self.ratio * (1 / factor if self.side == "greater" else factor))


class Gate(NamedTuple):
    """The changes beyond which a row is a regression, as proportions. `worse` stands alone."""

    above: float | None = None
    below: float | None = None
    worse: float | None = None

    @property
    def thresholds(self) -> list[float]:
        return [size for size in self if size is not None]

    @property
    def fails_only_a_rise(self) -> bool:
        return self.above is not None and self.below is None

    def limits(self, better: Better) -> list[Limit]:
        above, below = self.above, self.below
        if self.worse is not None:
            above, below = (None, self.worse) if better == "higher" else (self.worse, None)
        limits = []
        if above is not None:
            limits.append(Limit(1 + as_printed(above), "greater"))
        if below is not None:
            limits.append(Limit(1 - as_printed(below), "less"))
        return limits

    def in_both_directions(self) -> list[Limit]:
        """Return the limits of `worse` for a rise and for a fall, which cannot reach 100%."""
        (rise,), (fall,) = self.limits("lower"), self.limits("higher")
        return [rise, fall if fall.ratio > 0 else fall._replace(ratio=1 / rise.ratio)]

    def in_words(self) -> str:
        """Word the thresholds, to stand between "more than" and the control."""
        sides = zip(self, ("above", "below", "worse than"))
        return " or ".join(
            f"{percent_text(size)} {side}" for size, side in sides if size is not None
        )


TOO_NOISY = "The runs are too few or too noisy."
