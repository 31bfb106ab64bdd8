"""The Kolmogorov-Smirnov test of two samples."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ...advice import Advice, Note
from ...data.groups import GroupsLike, read_two
from ...data.ranks import cdf_differences, shared_blocks
from ...data.validation.options import check_choice
from ...plain.base import Alternative
from ...results.base import NO_VARIATION, Result, outcome
from ...results.declaration import DISTRIBUTIONS, omnibus_test
from ...results.formatting import SIDES
from ...results.pvalue import PValue, from_log
from ...results.references import SMIRNOV_1939, cites
from ...results.rendering import Block
from ..exact.kolmogorov_smirnov import exact_ks_pvalue

Method = Literal["auto", "exact", "asymptotic"]
_MOST_PAIRS_FOR_AUTO = 10_000
_EXACT = Advice("kolmogorov_smirnov", method="exact")


@dataclass(frozen=True)
class KolmogorovSmirnovResult(Result):
    """The result of `kolmogorov_smirnov`, whose statistic is D.

    It also has the fields of every `Result`.

    Attributes:
        method: How p was computed.
        alternative: The alternative hypothesis.
    """

    method: str
    alternative: Alternative

    _short_name = "Kolmogorov-Smirnov test"
    _tells_direction = False
    _symbol = "D"

    def _body(self) -> list[Block]:
        first, second = self.labels
        claim = f"somewhere on the scale, {first} tends to lie {SIDES[self.alternative]} {second}"
        return [self._figures("D"), f"Alternative: {claim}."]


@omnibus_test("independent", DISTRIBUTIONS)
@cites(SMIRNOV_1939)
def kolmogorov_smirnov(
    x: GroupsLike,
    y: Iterable[Any] | None = None,
    *,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
) -> KolmogorovSmirnovResult:
    """Test that two groups come from one distribution, against a difference of any kind.

    D is the largest difference between their empirical distribution functions, Fx and Fy. The exact
    distribution is conditional on the ties.

    Args:
        x, y: Two independent samples. Or x alone, as a mapping, a sequence or a `Groups` of two.
        alternative: "two-sided"; "less" to test that x tends to be smaller, by the largest Fx − Fy;
            or "greater" for the reverse.
        method: "exact" or "asymptotic". "auto" is exact when the sizes multiply to at most 10,000.

    Returns:
        A `KolmogorovSmirnovResult`.

    >>> result = kolmogorov_smirnov([1, 2, 2], [3, 4, 5])
    >>> result.statistic, result.pvalue, result.method
    (1.0, 0.1, 'exact')
    """
    check_choice("alternative", alternative, Alternative)
    check_choice("method", method, Method)
    data = read_two(x, y)
    n1, n2 = data.sizes
    blocks = shared_blocks(*data.tallies())
    differences = cdf_differences(blocks, n1, n2)
    if alternative == "two-sided":
        distance = max(map(abs, differences))
    else:
        distance = max(differences) if alternative == "less" else -min(differences)
    ties = list(map(sum, blocks))
    if method == "auto":
        method = "exact" if n1 * n2 <= _MOST_PAIRS_FOR_AUTO else "asymptotic"
    if not distance:
        p = PValue(1.0, 0.0, (NO_VARIATION,) if len(blocks) == 1 else ())
    elif method == "exact":
        p = exact_ks_pvalue(data.sizes, ties, distance, alternative)
    else:
        s = distance * distance / (n1 * n2 * (n1 + n2))
        log_p = log_kolmogorov_tail(s) if alternative == "two-sided" else -2 * s
        p = from_log(log_p, _approximation_notes(data.sizes, ties))
    test = f"Kolmogorov-Smirnov test ({method})"
    return KolmogorovSmirnovResult(
        **outcome(
            test, data, distance / (n1 * n2), None, p.notes, log_pvalue=p.log, pvalue=p.value
        ),
        method=method,
        alternative=alternative,
    )


def log_kolmogorov_tail(s: float) -> float:
    """Return ln 2Σ(−1)ʲ⁻¹exp(−2j²s). For a small s, Jacobi's form of 1 − p converges instead."""
    if s > 0.5:
        later = sum([(-1) ** (j - 1) * math.exp(-2 * (j * j - 1) * s) for j in range(2, 8)])
        return math.log(2) - 2 * s + math.log1p(later)
    terms = [math.exp(-((odd * math.pi) ** 2) / (8 * s)) for odd in (1, 3, 5)]
    return math.log1p(-math.sqrt(math.tau / s) * sum(terms))


def _approximation_notes(sizes: tuple[int, ...], ties: list[int]) -> tuple[str, ...]:
    n = sum(sizes)
    advice = Note(" For the exact p, use ", _EXACT, ".") if n * min(sizes) <= 10**7 else ""
    if max(ties) > 1 and max(ties) / n > 0.25 / math.sqrt(min(sizes)):  # a step that rivals D
        return (
            Note(
                "The asymptotic distribution ignores ties, so with these its p is too large.",
                advice,
            ),
        )
    if min(sizes) < 20:
        return (Note("A group has under 20 values, so this p is rough.", advice),)
    return ()
