"""What the rules share: how sure one is, words for statistics, and the statistics themselves."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from enum import IntEnum

from ..cells import folded


class Certainty(IntEnum):
    NO = 0
    PERHAPS = 1
    SURELY = 2


def certainty_of(chance: float, notable: float) -> Certainty:
    """Judge a pattern by how often ordinary data would show it."""
    if chance < 1e-9:
        return Certainty.SURELY
    return Certainty.PERHAPS if chance < notable else Certainty.NO


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


TOTALS = _words(
    "total totals sum summe gesamt totale totaal somme suma soma summa σ итого всего 合計 合计"
)
CENTERS = _words(
    "mean average avg median mittelwert moyenne promedio media média gemiddelde średnia среднее "
    "平均"
)
SPREADS = _words("sd std stdev stddev se sem var variance standardabweichung écart 標準偏差 标准差")
OTHERS = _words("n count min max minimum maximum q1 q3 iqr cv range")
SIZES = TOTALS | _words(
    "n all trials visitors visits users cases size sessions impressions attempts"
)
SUBJECTS = _words("id subject patient participant")
GROUPS = _words("group groups treatment arm condition variant dose")
CONTROLS = _words("control ctrl baseline placebo vehicle reference untreated sham")
TIMES = _words("before after pre post baseline pretest posttest")


def words_in(text: str) -> set[str]:
    return set(re.findall(r"\w+", folded(text).replace("_", " ")))


def statistics_of(values: Sequence[float]) -> dict[str, float]:
    """Return what a spreadsheet's user might put beside two or more values, which are in order."""
    n = len(values)
    total = sum(values)
    distance = math.dist(values, [total / n] * n)
    sd = distance / math.sqrt(n - 1)
    return {
        "sum": total,
        "mean": total / n,
        "median": (values[(n - 1) // 2] + values[n // 2]) / 2,
        "count": n,
        "sd": sd,
        "sd of the population": distance / math.sqrt(n),
        "standard error": sd / math.sqrt(n),
        "variance": sd * sd,
        "minimum": values[0],
        "maximum": values[-1],
    }


def step_of(values: Sequence[float]) -> float:
    """Return the unit of the last decimal that any of these finite values shows."""
    exponents = (Decimal(f"{value:.12g}").as_tuple().exponent for value in values)
    return max(10.0 ** min(0, *map(int, exponents), 0), 5e-324)


def is_rounded(shown: float, exact: float, step: float) -> bool:
    return abs(shown - exact) <= step / 2 + 1e-11 * abs(shown)
