"""The t statistic and the row of any pair of means, from sums that were made once."""

from __future__ import annotations

from collections.abc import Callable

from .._pickles import pickled_by_name
from ..data.dataset import Dataset
from ..data.moments import Moments, moments_of, within_df
from ..distributions.base import Distribution
from ..distributions.normal_t import StudentT, critical_t, symmetric_log_p
from ..means.standard_errors import interval_about, pooled_error, welch_error
from ..results.no_spread import spread_notes
from ..special.arithmetic import ratio
from ..validation.options import Alternative, complement
from .table import Row


@pickled_by_name
class MeanPairs:
    """Without `pooled_df`, each pair has Welch's error."""

    def __init__(self, moments: Moments, pooled_df: int | None, confidence: float | None) -> None:
        self.moments, self._pooled_df, self._confidence = moments, pooled_df, confidence
        self._centers = list(map(moments.mean, range(moments.k)))
        self._msw = moments.ss_within() / (pooled_df or 1)
        self._alpha = complement(confidence or 0.5)

    def t(self, i: int, j: int) -> tuple[float, float, float]:
        """Return t, its standard error and its degrees of freedom."""
        moments = self.moments
        if self._pooled_df is None:
            se, df = welch_error(moments, i, j)
        else:
            se, df = pooled_error(self._msw, moments.sizes[i], moments.sizes[j]), self._pooled_df
        return ratio(moments.difference(i, j), se), se, df

    def t_test(self, i: int, j: int, family: int) -> Row:
        """`family` is how many intervals must hold together."""
        t, se, df = self.t(i, j)
        law = StudentT(df)
        log_p = symmetric_log_p(law, t)
        return self.row(i, j, t, law, log_p, se, lambda alpha: critical_t(df, alpha / family / 2))

    def row(
        self,
        i: int,
        j: int,
        statistic: float,
        law: Distribution,
        log_p: float,
        se: float,
        critical: Callable[[float], float],
        alternative: Alternative = "two-sided",
    ) -> Row:
        moments, interval = self.moments, None
        difference = moments.difference(i, j)
        if self._confidence is not None:
            margin, side = (critical(self._alpha) * se, alternative) if se else (0.0, "two-sided")
            interval = interval_about(moments, difference, margin, self._confidence, side)
        centers = self._centers[i], self._centers[j]
        notes = spread_notes(difference, se)
        return Row(*centers, moments.in_units(difference), statistic, law, log_p, notes, interval)


def mean_pairs(data: Dataset, test: str, pooled: bool, confidence: float | None) -> MeanPairs:
    """Check that the data have the variances that the test needs."""
    moments = moments_of(data)
    if pooled:
        return MeanPairs(moments, within_df(data, test, instead="dunn"), confidence)
    instead = "tukey_hsd or dunn" if max(data.sizes) > 1 else "dunn"
    moments.require_own_variances(test, constant=True, instead=instead)
    return MeanPairs(moments, None, confidence)
