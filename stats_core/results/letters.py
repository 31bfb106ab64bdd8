"""Compact letters: two groups share a letter exactly when they were not told apart.

Sets of groups are integers here, with bit i set for group i.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain
from operator import or_
from typing import Any, NoReturn

from .._pickles import pickled_by_name


@pickled_by_name
class Letters(dict[Any, str]):
    """A dict that cannot change, so that a frozen result can hold it."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("These letters cannot be changed. Copy them with dict() first.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


def compact_letters(alike: Sequence[int]) -> list[str]:
    """Return each group's letters, given the set of other groups that each one is like."""
    sets = _cover(alike)
    for group in range(len(alike)):
        _sweep(sets, group)
    letters = [""] * len(alike)
    for symbol, members in zip(_alphabet(), sorted(list(_members(s)) for s in sets if s)):
        for group in members:
            letters[group] += symbol
    return letters


def _cover(alike: Sequence[int]) -> list[int]:
    """Grow sets of groups that are all alike, until each like pair lies in one."""
    sets, uncovered = [], list(alike)
    for group, others in enumerate(alike):
        if not others:
            sets.append(1 << group)
        while uncovered[group]:
            members, candidates, useful = 1 << group, others, uncovered[group]
            while candidates:
                newcomer = next(_members(candidates & useful or candidates))
                members |= 1 << newcomer
                candidates &= alike[newcomer]
                useful |= uncovered[newcomer]
            sets.append(members)
            for member in _members(members):
                uncovered[member] &= ~members
    return sets


def _sweep(sets: list[int], group: int) -> None:
    """Take from a group each letter that its other letters make needless (Piepho 2004)."""
    own = [i for i, members in enumerate(sets) if members >> group & 1]
    through_earlier = [0, *accumulate((sets[i] for i in own), or_)]
    through_later = 0
    for i, earlier in zip(reversed(own), reversed(through_earlier[:-1])):
        if sets[i] & ~(earlier | through_later):
            through_later |= sets[i]
        else:
            sets[i] &= ~(1 << group)


def _members(groups: int) -> Iterator[int]:
    while groups:
        lowest = groups & -groups
        yield lowest.bit_length() - 1
        groups ^= lowest


def _alphabet() -> Iterator[str]:
    """a to z, A to Z, then Unicode's further letters: always one character for one letter."""
    codes = chain(range(97, 123), range(65, 91), range(0xC0, 0x250), range(0x4E00, 0x110000))
    return filter(str.isalpha, map(chr, codes))
