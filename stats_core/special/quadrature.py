"""Integrals of smooth bumps, on which the trapezoid rule beats any power of the step."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..errors import LimitError
from .arithmetic import FLOATS

_NEGLIGIBLE = 29.0  # nodes this far below the highest, in ln, add under 1e-12
_MOST_NODES = 20_000


def log_integral(log_f: Callable[[float], float], start: float, step: float) -> float:
    """Integrate a bump by the trapezoid rule, walking out from `start` until it has died away."""
    highest = log_f(start)
    if highest < -1e14:  # so large a log leaves no trace of the bump's width
        return highest
    heights = [highest]
    for stride in (step, -step):
        for node in range(1, _MOST_NODES):
            height = log_f(start + node * stride)
            heights.append(height)
            if height > highest:
                highest = height
            elif height < highest - _NEGLIGIBLE:
                break
        else:
            raise LimitError("An integral did not converge. Use fewer groups, or milder values.")
    return highest + math.log(step * sum([math.exp(height - highest) for height in heights]))


def log_mean_over_sd(
    log_f: Callable[[float], float], df: float, t: float, sharpness: float
) -> float:
    """Return the ln of the mean of f(ln s), where s is an estimated sd with `df` degrees.

    f falls about as a normal tail at t·s does; `sharpness` says how much steeper its edge can be.
    """
    if df > 1e30:
        return log_f(0.0)
    a = df / 2

    def integrand(u: float) -> float:
        growth = math.expm1(2 * u)
        if a < 1e4 or growth < -0.5:
            return a * (2 * u - growth) + log_f(u)
        return log_f(u) - FLOATS.deviance(a, a + a * growth, a * growth)

    # The bump is as narrow as the distribution of the sd, the edge of f, or both.
    center = -math.log(math.hypot(1, t / math.sqrt(df)))
    step = (3.6 * df + 44 + sharpness) ** -0.5
    return math.log(2) + FLOATS.log_peak(a) + log_integral(integrand, center, step)
