"""The distributions, with `loc` and `scale`, frozen or not."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from ..._pickles import build, pickled_by_name
from ...data.validation.containers import is_collection
from ...distributions.f_beta import Beta, F
from ...distributions.gamma_chi2 import ChiSquared, Gamma
from ...distributions.normal_t import Normal, StudentT
from ...distributions.studentized_range import StudentizedRange
from ...errors import StatsError, quoted
from ...plain.tails import normal_tail
from .arguments import cannot, number_of
from .arrays import Array, answers_in_kind, by_element, flat_floats
from .discrete import Discrete, binomial_of, hypergeometric_of, poisson_of

_BY_NAME: dict[str, _Family] = {}


@dataclass(frozen=True)
class _Family:
    """Each method takes its argument, the shapes, `loc` and `scale`: numbers, or lists of them.

    Calling the distribution with all but the argument freezes it.
    """

    name: str
    _build: Callable[..., Any]
    _shapes: tuple[str, ...] = ()

    _placing: ClassVar[dict[str, float]] = {"loc": 0, "scale": 1}

    def __post_init__(self) -> None:
        _BY_NAME[self.name] = self

    def __call__(self, *args: Any, **kwds: Any) -> Frozen:
        self._parameters(args, kwds)
        return Frozen(self, args, kwds)

    def __reduce__(self) -> tuple[Any, ...]:
        return build, ("distribution_named", self.name)

    def ppf(self, q: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("ppf", q, *args, **kwds)

    def isf(self, q: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("isf", q, *args, **kwds)

    def median(self, *args: Any, **kwds: Any) -> Any:
        return self.ppf(0.5, *args, **kwds)

    def mean(self, *args: Any, **kwds: Any) -> Any:
        return self._apply("mean", 0, *args, **kwds)

    def var(self, *args: Any, **kwds: Any) -> Any:
        return self._apply("var", 0, *args, **kwds)

    def std(self, *args: Any, **kwds: Any) -> Any:
        return self.var(*args, **kwds) ** 0.5

    def _parameters(self, args: tuple[Any, ...], kwds: dict[str, Any]) -> list[Any]:
        """Return the shapes, `loc` and `scale`."""
        names = (*self._shapes, *self._placing)
        given = {**self._placing, **dict(zip(names, args)), **kwds}
        is_repeated = bool(set(kwds) & set(names[: len(args)]))
        if len(args) > len(names) or set(given) != set(names) or is_repeated:
            raise TypeError(
                f"{self.name} takes {', '.join(names)}, each once, and can do without "
                f"{' and '.join(self._placing)}."
            )
        return [*(given[name] for name in self._shapes), given["loc"], given.get("scale", 1)]

    @answers_in_kind
    def _apply(self, method: str, x: Any, /, *args: Any, **kwds: Any) -> Any:
        parameters = self._parameters(args, kwds)
        if any(map(is_collection, parameters)):
            return by_element(
                lambda x, *own: self._function(method, own)(_number(x)), x, *parameters
            )
        function = self._function(method, parameters)
        floats = flat_floats(x)
        if floats is None:
            return by_element(lambda x: function(_number(x)), x)
        return Array(list(map(function, floats)))

    def _standard(self, shapes: list[float]) -> Any:
        """Return our distribution, or None if it has no such shapes."""
        return self._build(*shapes)

    def _function(self, method: str, parameters: Sequence[Any]) -> Callable[[float], float]:
        """Check the parameters once, and return the method as a function of its argument."""
        *shapes, loc, scale = map(_number, parameters)
        distribution = self._standard(shapes) if scale > 0 else None
        if distribution is None:
            return lambda _: math.nan
        if isinstance(distribution, StudentizedRange) and method in (
            "pdf",
            "_logpdf",
            "mean",
            "var",
        ):
            raise cannot(
                f"{self.name}.{method.lstrip('_')}",
                "stats_core.StudentizedRange has cdf, sf, ppf and isf",
            )
        if method in ("mean", "var"):
            mean, variance = _moments(distribution, shapes)
            return lambda _: loc + scale * mean if method == "mean" else scale * scale * variance
        if isinstance(distribution, Normal) and method in ("cdf", "sf"):  # which need no logs
            signed_scale = scale if method == "sf" else -scale
            return lambda x: normal_tail((x - loc) / signed_scale)
        standard: Callable[[float], float] = getattr(distribution, method)
        if method in ("ppf", "isf"):
            return lambda q: loc + scale * standard(q) if 0 <= q <= 1 else math.nan

        def placed(x: float) -> float:
            z = (x - loc) / scale
            if math.isnan(z):
                return math.nan
            if method == "_logpdf":
                return standard(z) - math.log(scale)
            return standard(z) / scale if method == "pdf" else standard(z)

        return placed


def _number(given: Any) -> float:
    return number_of(given, "An argument of a distribution")


class ScipyDistribution(_Family):
    """A continuous distribution."""

    def pdf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("pdf", x, *args, **kwds)

    def logpdf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("_logpdf", x, *args, **kwds)

    def cdf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("cdf", x, *args, **kwds)

    def sf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("sf", x, *args, **kwds)

    def logcdf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("_logcdf", x, *args, **kwds)

    def logsf(self, x: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("logsf", x, *args, **kwds)

    @answers_in_kind
    def interval(self, confidence: Any, *args: Any, **kwds: Any) -> tuple[Any, Any]:
        """Return the ends that leave equal tails."""
        tail = by_element(_tail, confidence)
        return self.ppf(tail, *args, **kwds), self.isf(tail, *args, **kwds)

    def _standard(self, shapes: list[float]) -> Any:
        return self._build(*shapes) if all(shape > 0 for shape in shapes) else None


class DiscreteDistribution(_Family):
    """A distribution of counts, which has no `scale`."""

    _placing: ClassVar[dict[str, float]] = {"loc": 0}

    def pmf(self, k: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("pmf", k, *args, **kwds)

    def logpmf(self, k: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("logpmf", k, *args, **kwds)

    def cdf(self, k: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("cdf", k, *args, **kwds)

    def sf(self, k: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("sf", k, *args, **kwds)

    def logcdf(self, k: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("_logcdf", k, *args, **kwds)

    def logsf(self, k: Any, *args: Any, **kwds: Any) -> Any:
        return self._apply("logsf", k, *args, **kwds)

    @answers_in_kind
    def interval(self, confidence: Any, *args: Any, **kwds: Any) -> tuple[Any, Any]:
        """Return the ends that leave at most equal tails."""
        tail = by_element(_tail, confidence)
        return self.ppf(tail, *args, **kwds), self.ppf(1 - tail, *args, **kwds)


@pickled_by_name
@dataclass(frozen=True)
class Frozen:
    """A distribution with its parameters."""

    dist: _Family
    args: tuple[Any, ...]
    kwds: dict[str, Any]

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_") or name == "dist":
            raise AttributeError(name)
        method = getattr(self.dist, name)

        def bound(*argument: Any, **named: Any) -> Any:
            given = *argument, *named.values()
            if len(given) != (name not in ("mean", "var", "std", "median")):
                raise TypeError(
                    f"A frozen distribution has its parameters, and {name} takes no more."
                )
            return method(*given, *self.args, **self.kwds)

        return bound


def _tail(confidence: Any) -> float:
    level = number_of(confidence, "confidence")
    if level < 0 or level > 1:
        raise StatsError(f"confidence must lie between 0 and 1; got {quoted(confidence)}.")
    return (1 - level) / 2


def _moments(distribution: Any, shapes: list[float]) -> tuple[float, float]:
    """Return the mean and the variance, with SciPy's inf or NaN where there is none."""
    if isinstance(distribution, Discrete):
        return distribution.mean, distribution.variance
    if isinstance(distribution, Normal):
        return 0.0, 1.0
    a, b = shapes[0], shapes[-1]
    if isinstance(distribution, StudentT):
        if a <= 1:
            return math.inf, math.nan
        return 0.0, 1 + 2 / (a - 2) if a > 2 else math.inf
    if isinstance(distribution, F):
        mean = 1 + 2 / (b - 2) if b > 2 else math.inf
        return mean, 2 * mean**2 * (1 / a + (1 + 2 / a) / (b - 4)) if b > 4 else math.inf
    if isinstance(distribution, Beta):
        return a / (a + b), a * b / ((a + b) ** 2 * (a + b + 1))
    return a, 2 * a if isinstance(distribution, ChiSquared) else a


def _range_of(k: Any, df: float) -> StudentizedRange | None:
    """A k that is not whole, or a df under 1, is refused by the class itself."""
    return StudentizedRange(k, df) if k > 1 else None


def distribution_named(name: str) -> _Family:
    return _BY_NAME[name]


norm = ScipyDistribution("norm", Normal)
t = ScipyDistribution("t", StudentT, ("df",))
f = ScipyDistribution("f", F, ("dfn", "dfd"))
chi2 = ScipyDistribution("chi2", ChiSquared, ("df",))
gamma = ScipyDistribution("gamma", Gamma, ("a",))
beta = ScipyDistribution("beta", Beta, ("a", "b"))
studentized_range = ScipyDistribution("studentized_range", _range_of, ("k", "df"))
binom = DiscreteDistribution("binom", binomial_of, ("n", "p"))
poisson = DiscreteDistribution("poisson", poisson_of, ("mu",))
hypergeom = DiscreteDistribution("hypergeom", hypergeometric_of, ("M", "n", "N"))
