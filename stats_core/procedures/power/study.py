"""What every power analysis shares: finding the third of effect, size and power, and the result."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Optional, Union

from ...data.validation.containers import is_collection, items_of
from ...data.validation.options import (
    check_choice,
    checked_float,
    checked_integer,
    checked_level,
    number_of_tails,
)
from ...distributions.normal_t import NORMAL
from ...errors import StatsError, UndefinedError, quoted
from ...plain.base import Alternative, oriented
from ...plain.tails import normal_isf
from ...results.formatting import percent_text
from ...results.paper import paper_text
from ...results.rendering import Block, Notes, Recordable
from ...special.roots import first_near, solve_on_line

Size = Optional[Union[int, Sequence[int]]]
Sizes = Sequence[int]  # the size of every group, or a pair of sizes
_LARGEST_SIZE = 10**15
_SMALLEST_ALPHA = 1e-100  # far under it, tails underflow and critical values overflow


@dataclass(frozen=True)
class PowerResult(Recordable):
    """A planned study. It prints as a sentence for a protocol.

    Attributes:
        test: The test that the study is to use.
        n: The size of each group, or the number of subjects. It is a pair if one was given.
        total: The size of the whole study.
        power: The chance of a significant result at that size.
        effect: The difference, or Cohen's f.
        alpha: The significance level.
        alternative: The alternative hypothesis.
        notes: Sentences on reasons for caution.
    """

    test: str
    n: Any
    total: int
    power: float
    effect: float
    alpha: float
    alternative: Alternative
    notes: tuple[str, ...]
    _sentence: str = field(repr=False)

    def to_records(self) -> list[dict[str, Any]]:
        """Return a list of one flat dict. `n2` is the second size of a pair, or None."""
        n, n2 = self.n if isinstance(self.n, tuple) else (self.n, None)
        return [{**record, "n": n, "n2": n2} for record in super().to_records()]

    def to_paper(self) -> str:
        """Return the sentence on one line, followed by any notes."""
        return paper_text([self._sentence], self.notes)

    def _blocks(self) -> list[Block]:
        return [self._sentence, Notes(self.notes)]


class Study(ABC):
    """A design with its test. Within it, one group stands for matched subjects."""

    test: str
    groups: int
    least_size: int
    effect_name = "difference"
    has_sides = True

    def __init__(self, alpha: object, alternative: Alternative) -> None:
        check_choice("alternative", alternative, Alternative)
        self.alpha = checked_level("alpha", alpha, 0.05)
        if self.alpha < _SMALLEST_ALPHA:
            raise StatsError(f"alpha must be at least {_SMALLEST_ALPHA:.0e}; got {quoted(alpha)}.")
        self.alternative: Alternative = alternative
        self.tail = self.alpha / number_of_tails(alternative)

    @abstractmethod
    def power(self, effect: float, sizes: Sizes) -> float: ...

    @abstractmethod
    def rough_size(self, effect: float, power: float) -> float:
        """Return a size at which to start the search."""

    @abstractmethod
    def largest_effect(self, direction: int) -> float:
        """Return how large a rise (1) or a fall (−1) can be, unsigned."""

    @abstractmethod
    def aim(self, effect: float, sizes: Sizes) -> str:
        """Word the effect and the assumptions, to follow "to detect"."""

    def cautions(self, effect: float, sizes: Sizes, power: float) -> tuple[str, ...]:
        return ()

    def total(self, sizes: Sizes) -> int:
        return sum(sizes) if len(sizes) > 1 else self.groups * sizes[0]

    def normal_shift(self, power: float) -> float:
        """Return by how many standard errors a z test needs the effect to lie from 0."""
        return normal_isf(self.tail) + NORMAL.ppf(power)


def directions(alternative: Alternative) -> tuple[int, ...]:
    """Return the signs of the effects that the test looks for."""
    return {"two-sided": (1, -1), "greater": (1,), "less": (-1,)}[alternative]


def planned(study: Study, effect: object, n: object, power: object) -> PowerResult:
    """Find whichever of the three is None."""
    given = {study.effect_name: effect, "n": n, "power": power}
    named = [name for name, value in given.items() if value is not None]
    if len(named) != 2:
        raise StatsError(
            f"Give two of {study.effect_name}, n and power, and the third is found; got "
            f"{', '.join(named) or 'none'}."
        )
    if effect is None:
        sizes, achieved = _checked_sizes(study, n), _checked_power(study, power)
        size_of_effect = _detectable_effect(study, sizes, achieved)
    else:
        size_of_effect = checked_float(study.effect_name, effect, "finite")
        if n is None:
            sizes, achieved = _needed_size(study, size_of_effect, _checked_power(study, power))
        else:
            sizes = _checked_sizes(study, n)
            achieved = study.power(size_of_effect, sizes)
    notes = study.cautions(size_of_effect, sizes, achieved)
    if oriented(size_of_effect, study.alternative) < 0:
        notes += (_against_the_alternative(study),)
    return PowerResult(
        test=study.test,
        n=tuple(sizes) if len(sizes) > 1 else sizes[0],
        total=study.total(sizes),
        power=achieved,
        effect=size_of_effect,
        alpha=study.alpha,
        alternative=study.alternative,
        notes=notes,
        _sentence=_sentence(study, size_of_effect, sizes, achieved),
    )


def _checked_sizes(study: Study, n: object) -> Sizes:
    given = items_of(n, "n") if is_collection(n) else (n,)
    if is_collection(n) and not len(given) == study.groups == 2:
        raise StatsError(
            f"n must be one size, or a pair for two independent groups; got {quoted(n)}."
        )
    sizes = tuple(checked_integer("n", size, study.least_size) for size in given)
    if max(sizes) > _LARGEST_SIZE:
        raise StatsError(f"n must be at most {_LARGEST_SIZE:.0e}; got {quoted(n)}.")
    return sizes


def _checked_power(study: Study, power: object) -> float:
    target = checked_level("power", power, 0.8)
    if target <= study.alpha:
        raise StatsError(
            f"power must be above alpha, which is the chance of a significant result with no "
            f"effect at all; got {target:g} and {study.alpha:g}. A usual power is 0.8."
        )
    return target


def _against_the_alternative(study: Study) -> str:
    return (
        f'The {study.effect_name} lies on the other side from alternative="{study.alternative}", '
        "so no size can detect it. Change its sign, or the alternative."
    )


def _needed_size(study: Study, effect: float, target: float) -> tuple[Sizes, float]:
    """Return the size that reaches the power where one fewer does not, and its power."""
    if not effect:
        raise UndefinedError(
            f"No size can detect a {study.effect_name} of 0. Give the smallest that would matter."
        )
    if oriented(effect, study.alternative) < 0:
        raise UndefinedError(_against_the_alternative(study))
    powers: dict[int, float] = {}

    def reaches(n: int) -> bool:
        powers[n] = study.power(effect, (n,))
        return powers[n] >= target

    guess = math.ceil(min(study.rough_size(effect, target), _LARGEST_SIZE))
    n = first_near(reaches, guess, study.least_size, _LARGEST_SIZE)
    if n not in powers:
        raise UndefinedError(
            f"A {study.effect_name} of {effect:g} needs a size of over {_LARGEST_SIZE:.0e}. Check "
            "its unit."
        )
    return (n,), powers[n]


def _detectable_effect(study: Study, sizes: Sizes, target: float) -> float:
    """A two-sided test looks for a rise, and for a fall if no rise is large enough."""
    extremes = [side * study.largest_effect(side) for side in directions(study.alternative)]
    powers = {extreme: study.power(extreme, sizes) for extreme in extremes}
    largest = next((extreme for extreme in extremes if powers[extreme] >= target), None)
    if largest is None:
        best = max(extremes, key=powers.__getitem__)
        raise UndefinedError(
            f"At this size no {study.effect_name} reaches that power: the largest possible, "
            f"{best:g}, has {percent_text(powers[best], 3)}. Give a larger n."
        )

    def effect_at(log_fraction: float) -> float:
        return largest * math.exp(min(log_fraction, 0))

    def miss(log_fraction: float) -> float:
        return study.power(effect_at(log_fraction), sizes) - target

    # The size that an effect needs falls with its square, which gives a start.
    start = math.log(max(study.rough_size(effect_at(-3), target), 1) / min(sizes)) / 2 - 3
    return effect_at(solve_on_line(miss, min(start, 0), 0.2))


def _sentence(study: Study, effect: float, sizes: Sizes, power: float) -> str:
    total = f"{study.total(sizes):,}"
    if study.groups == 1:
        size = f"{total} subjects"
    elif len(sizes) > 1:
        size = f"groups of {sizes[0]:,} and {sizes[1]:,} ({total} in all)"
    else:
        size = f"{sizes[0]:,} in each of {study.groups} groups ({total} in all)"
    sides = "two-sided" if study.alternative == "two-sided" else "one-sided"
    test = f"{sides} {study.test}" if study.has_sides else study.test
    thousandths = math.floor(1000 * power + 1e-9)  # rounded down, so that it promises no more
    chance = "over 99.9%" if thousandths >= 999 else percent_text(thousandths / 1000)
    return (
        f"With {size}, a {test} at the {study.alpha:g} level has {chance} power to detect "
        f"{study.aim(effect, sizes)}."
    )
