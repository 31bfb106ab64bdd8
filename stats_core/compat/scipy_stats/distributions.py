"""The distributions, with `loc` and `scale`, frozen or not."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..._pickles import build, pickled_by_name
from ...distributions.base import Distribution
from ...distributions.f_beta import Beta, F
from ...distributions.gamma_chi2 import ChiSquared, Gamma
from ...distributions.normal_t import Normal, StudentT
from ...distributions.studentized_range import StudentizedRange
from ...errors import StatsError, quoted
from .arguments import cannot, number_of
from .arrays import by_element


@dataclass(frozen=True)
class ScipyDistribution:
    """Each method takes its argument, the shapes, `loc` and `scale`: numbers, or lists of them.

    Calling the distribution with all but the argument freezes it.
    """

    name: str
    _build: Callable[..., Distribution | None]
    _shapes: tuple[str, ...] = ()

    def __call__(self, *args: Any, **kwds: Any) -> Frozen:
        self._parameters(args, kwds)
        return Frozen(self, args, kwds)

    def __reduce__(self) -> tuple[Any, ...]:
        return build, ("distribution_named", self.name)

    def pdf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("pdf", x, args, kwds)

    def cdf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("cdf", x, args, kwds)

    def sf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("sf", x, args, kwds)

    def logcdf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("_logcdf", x, args, kwds)

    def logsf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("logsf", x, args, kwds)

    def ppf(self, q: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("ppf", q, args, kwds)

    def isf(self, q: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("isf", q, args, kwds)

    def interval(self, confidence: Any, *args: Any, **kwds: Any) -> tuple[Any, Any]:
        """Return the ends that leave equal tails."""
        tail = by_element(_tail, confidence)
        return self.ppf(tail, *args, **kwds), self.isf(tail, *args, **kwds)

    def _parameters(self, args: tuple[Any, ...], kwds: dict[str, Any]) -> list[Any]:
        names = (*self._shapes, "loc", "scale")
        given = {"loc": 0, "scale": 1, **dict(zip(names, args)), **kwds}
        if (
            len(args) > len(names)
            or set(given) != set(names)
            or set(kwds) & set(names[: len(args)])
        ):
            raise TypeError(
                f"{self.name} takes {', '.join(names)}, each once; the last two are optional."
            )
        return [given[name] for name in names]

    def _apply(self, method: str, x: Any, args: tuple[Any, ...], kwds: dict[str, Any]) -> Any:
        return by_element(partial(self._value, method), x, *self._parameters(args, kwds))

    def _value(self, method: str, *given: Any) -> float:
        x, *shapes, loc, scale = (
            number_of(number, "An argument of a distribution") for number in given
        )
        distribution = (
            self._build(*shapes) if all(parameter > 0 for parameter in (*shapes, scale)) else None
        )
        if distribution is not None and not hasattr(distribution, method):
            raise cannot(
                f"{self.name}.{method}",
                f"stats_core.{type(distribution).__name__} has cdf, sf, ppf and isf",
            )
        if method in ("ppf", "isf"):
            return (
                loc + scale * getattr(distribution, method)(x)
                if distribution and 0 <= x <= 1
                else math.nan
            )
        z = (x - loc) / scale if distribution else math.nan
        return (
            math.nan
            if math.isnan(z)
            else getattr(distribution, method)(z) / (scale if method == "pdf" else 1)
        )


@pickled_by_name
@dataclass(frozen=True)
class Frozen:
    """A distribution with its parameters."""

    dist: ScipyDistribution
    args: tuple[Any, ...]
    kwds: dict[str, Any]

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_") or name == "dist":
            raise AttributeError(name)
        method = getattr(self.dist, name)

        def bound(*argument: Any, **named: Any) -> Any:
            (only,) = *argument, *named.values()
            return method(only, *self.args, **self.kwds)

        return bound


def _tail(confidence: Any) -> float:
    level = number_of(confidence, "confidence")
    if level < 0 or level > 1:
        raise StatsError(f"confidence must lie between 0 and 1; got {quoted(confidence)}.")
    return (1 - level) / 2


def _range_of(k: Any, df: float) -> StudentizedRange | None:
    """A k that is not whole, or a df under 1, is refused by the class itself."""
    return StudentizedRange(k, df) if k > 1 else None


def distribution_named(name: str) -> Any:
    return globals()[name]


norm = ScipyDistribution("norm", Normal)
t = ScipyDistribution("t", StudentT, ("df",))
f = ScipyDistribution("f", F, ("dfn", "dfd"))
chi2 = ScipyDistribution("chi2", ChiSquared, ("df",))
gamma = ScipyDistribution("gamma", Gamma, ("a",))
beta = ScipyDistribution("beta", Beta, ("a", "b"))
studentized_range = ScipyDistribution("studentized_range", _range_of, ("k", "df"))
