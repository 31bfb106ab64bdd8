"""The bootstrap law of a statistic on trimmed means, where the null hypothesis holds."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..data.moments import Moments
from ..data.rounding import OF_A_STATISTIC
from ..descriptive.trimming import Trimmed
from ..exact.budget import Cost
from ..exact.monte_carlo import Resampler
from ..results.formatting import percent_text
from ..results.pvalue import PValue
from ..validation.options import as_printed, complement


class TrimmedBootstrap:
    """Large values of `score` speak against the null. It is inf for a resample with no spread."""

    def __init__(
        self,
        trimmed: Trimmed,
        score: Callable[[Moments], float],
        resampler: Resampler,
        approximate: str,
    ) -> None:
        n = trimmed.moments.n + 2 * sum(trimmed.cuts)
        each = Cost(5e-6 * (2 + trimmed.moments.k) + 1e-7 * n * (1 + math.log10(n) / 2), 100 * n)
        resampler.require(each, f"resamples of {n} values", f'method="{approximate}"')
        self._resampler, self._instead = resampler, approximate
        self._scores = sorted(score(trimmed.resampled(resampler.draw)) for _ in resampler.rounds())

    def pvalue(self, seen: float) -> PValue:
        least = seen if math.isinf(seen) else seen - OF_A_STATISTIC * (1 + abs(seen))
        p = self._resampler.pvalue(sum(own >= least for own in self._scores), "resamples")
        flat = self._scores.count(math.inf) / len(self._scores)
        if flat < 0.01:
            return p
        note = (
            f"{percent_text(flat, 2)} of the resamples had no spread and count as extreme, so p "
            f'cannot be smaller than that. Use a smaller trim, or method="{self._instead}".'
        )
        return p._replace(notes=(*p.notes, note))

    def critical(self, confidence: float) -> float:
        """Return the score beyond which p is at most 1 − confidence."""
        rank = math.floor(as_printed(complement(confidence)) * (1 + len(self._scores)))
        return self._scores[-min(rank, len(self._scores))] if rank else math.inf
