"""The rows of a binary outcome, each of which is one case or a count of successes in trials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

from ...advice import Note, Option
from ...data.dataset import Dataset
from ...data.groups import plain_labels
from ...data.observations import Observations, read_observations
from ...data.outcomes import check_success, default_success, other_outcome
from ...data.validation.containers import items_of
from ...data.validation.numbers import checked_count, checked_sizes, is_missing
from ...data.validation.samples import declared_levels
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import DataError, StatsError, quoted_list

_NO_TRIALS = "A row with no trials counts as missing."
# Rows count as overdispersed where their variance is this many times the binomial's, beyond chance.
_LEAST_DISPERSION, _CHANCE_OF_DISPERSION = 1.2, 0.01


def read_binary_rows(
    outcomes: Any,
    factors: Any,
    blocks: Any = None,
    covariates: Any = None,
    *,
    trials: Any = None,
    success: Any = None,
    order: Sequence[Any] | None = None,
) -> Observations:
    """Check the arguments, and drop what is incomplete. `order` has any levels, lowest first."""
    check_success(success)
    given = items_of(outcomes, "The column of outcomes")
    if trials is None:
        order = order or declared_levels([outcomes])
        successes, name, notes = _as_zeros_and_ones(given, success, order)
        sizes: Sequence[int | None] = [1] * len(given)
    elif success is None:
        successes, sizes = _counts_in(given, "successes"), _counts_in(trials, "trials")
        require_enough_trials(successes, sizes, lines=count(1))
        name, notes = "", (_NO_TRIALS,) if 0 in sizes else ()
        sizes = [n or None for n in sizes]
    else:
        raise StatsError("With trials, the outcomes count the successes. Leave out success=.")
    rows = read_observations(
        successes, factors, blocks, covariates, as_given=(outcomes, trials), trials=sizes
    )
    checked_sizes([sum(rows.trials)])
    return rows._replace(success=name, notes=(*rows.notes, *notes))


def _as_zeros_and_ones(
    given: tuple[Any, ...], success: Any, order: Sequence[Any] | None
) -> tuple[list[int | None], str, tuple[str, ...]]:
    """Return them with the name of the success, and any note on how that was chosen."""
    labels = plain_labels(given)
    names = [label for label in dict.fromkeys(labels) if label is not None]
    if len(names) > 2:
        raise DataError(
            f"A binary outcome has two values, and this one has {len(names):,}: "
            f"{quoted_list(names)}. Merge them into two or, if they count successes, give the "
            "number of trials too."
        )
    if not names:
        raise DataError("Every outcome is missing. Check the column.")
    if order and len(order) == 2:
        names = list(order)
    elif len(names) == 1:
        names, order = [*names, other_outcome(names[0], success)], None
    position, notes = default_success(names, order, success)
    codes = {name: int(i == position) for i, name in enumerate(names)}
    return list(map(codes.get, labels)), str(names[position]), notes


def _counts_in(column: Any, name: str) -> list[int | None]:
    return [
        None if is_missing(entry) else checked_count(entry, f"The {name}, row {row}")
        for row, entry in enumerate(items_of(column, f"The column of {name}"), 1)
    ]


def require_enough_trials(
    successes: Sequence[int | None], trials: Sequence[int | None], lines: Iterable[int]
) -> None:
    for row, x, n in zip(lines, successes, trials):
        if x is not None and n is not None and x > n:
            raise DataError(
                f"Row {row} has {x} successes in {n} trials. The trials must count all cases, the "
                "successes too."
            )


def pooled_groups(rows: Observations) -> Dataset:
    """Return the levels of the first factor as counts of 0 and 1, added up over all else."""
    factor = rows.factors[0]
    counts = [[0, 0] for _ in factor.levels]
    for level, x, n in zip(factor.codes, rows.outcomes[0].numerators(), rows.trials):
        counts[level][0] += n - x
        counts[level][1] += x
    return Dataset(
        labels=factor.levels,
        sizes=tuple(map(sum, counts)),
        samples=[tuple(value for value in (0, 1) if tally[value]) for tally in counts],
        counts=[tuple(filter(None, tally)) for tally in counts],
        notes=rows.notes,
        observations=rows,
    )


def overdispersion_notes(
    rows: Observations, proportions: Iterable[float], parameters: int
) -> tuple[str, ...]:
    """Set Pearson's χ² of the rows, around their fitted proportions, against its expectation."""
    df = len(rows.trials) - parameters
    if df < 1 or 2 * rows.trials.count(1) > len(rows.trials):  # single cases cannot show it
        return ()
    fitted = zip(rows.outcomes[0].numerators(), rows.trials, proportions)
    pearson = sum((x - n * p) ** 2 / (n * p * (1 - p)) for x, n, p in fitted if 0 < p < 1)
    if pearson < _LEAST_DISPERSION * df or ChiSquared(df).sf(pearson) > _CHANCE_OF_DISPERSION:
        return ()
    note = Note(
        f"The rows of counts vary {pearson / df:.3g} times as much as a binomial distribution "
        "allows (overdispersion), so p is too small and the confidence intervals are too narrow. "
        "If each row is a unit, such as a day or a litter, compare the groups with ",
        Option("cluster"),
        " instead.",
    )
    return (note,)
