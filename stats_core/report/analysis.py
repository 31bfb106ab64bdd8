"""`compare`: choosing the procedures, running them, and gathering the report."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from ..data.groups import Groups, GroupsLike, read
from ..errors import UndefinedError
from ..means.fisher import fisher_anova
from ..means.weighted import welch_anova
from ..posthoc.on_means import games_howell, tukey_hsd
from ..posthoc.on_ranks import conover_iman
from ..ranks.kruskal_wallis import kruskal_wallis
from ..results.letters import Letters
from ..results.posthoc import PosthocResult
from ..results.result import Result
from ..validation.options import check_choice, checked_level
from .binding import Procedure, confidence_for, with_options
from .checks import run_checks
from .description import describe
from .marks import marks_of
from .report import Report
from .two_groups import agreeing_table

Omnibus = Callable[..., Result]
Posthoc = Callable[..., PosthocResult]

Method = Literal["welch", "fisher", "ranks"]
METHODS: dict[Method, tuple[Omnibus, Posthoc]] = {
    "welch": (welch_anova, games_howell),
    "fisher": (fisher_anova, tukey_hsd),
    "ranks": (kruskal_wallis, conover_iman),
}


def compare(groups: GroupsLike, *, method: Method | None = None, alpha: float = 0.05) -> Report:
    """Say whether the groups differ, which ones, and by how much.

    "welch" is Welch's ANOVA with Games-Howell, "fisher" is Fisher's with Tukey, and "ranks" is
    Kruskal-Wallis with Conover-Iman. The default is "ranks" for data with levels, else "welch".
    The data never choose the test, since that would distort its p-value.

    >>> compare({"a": [1, 2, 3], "b": [2, 3, 4], "c": [8, 9, 10]}).letters
    {'a': 'a', 'b': 'a', 'c': 'b'}
    """
    if method is not None:
        check_choice("method", method, Method)
    alpha, checked = checked_level("alpha", alpha, 0.05), Groups(groups)
    test, pairs = procedures(method, read(checked).has_levels)
    pairs = with_options(pairs, confidence=confidence_for(alpha))
    try:
        return analyse(checked, test, pairs, alpha)
    except UndefinedError as error:
        if max(checked.sizes) == 1:  # every method's pairs need N > k
            raise
        raise UndefinedError(f'{error} With compare, use method="fisher" or "ranks".') from None


def procedures(method: Method | None, has_levels: bool) -> tuple[Omnibus, Posthoc]:
    return METHODS[method or ("ranks" if has_levels else "welch")]


def analyse(
    groups: Groups,
    test: Omnibus,
    pairs: Posthoc,
    alpha: float,
    pairs_chosen: bool = False,
    run: Callable[[Procedure, Groups], Any] = lambda procedure, groups: procedure(groups),
) -> Report:
    """With two groups `pairs` gives way to the test, unless the user has chosen it by name.

    `run` calls each procedure, so that the command can respell its advice.
    """
    data, omnibus = read(groups), run(test, groups)
    if len(data.labels) == 2 and not pairs_chosen:
        posthoc = run(partial(agreeing_table, omnibus, pairs, alpha), groups)
    else:
        posthoc = run(pairs, groups)
    checks, check_notes = run_checks(groups)
    return Report(
        summaries=describe(data),
        omnibus=omnibus,
        posthoc=posthoc,
        letters=Letters(posthoc.letters(alpha)),
        checks=tuple(checks.values()),
        alpha=alpha,
        notes=tuple(dict.fromkeys([*omnibus.notes, *posthoc.notes, *check_notes])),
        effect_size=omnibus._effect_size(data),
        effect_name=omnibus._effect.name,
        _marks=marks_of(data),
        _checked=tuple(checks),
        source=data.source.sentence if data.source else None,
    )
