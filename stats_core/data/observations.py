"""The checked rows of a factorial design, by case: a subject, or without subjects a row."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import compress, product
from operator import mul, sub
from typing import Any, NamedTuple

from .._pickles import pickled_by_name
from ..advice import Note, Option
from ..errors import DataError, LimitError, StatsError, UndefinedError, quoted, quoted_list
from .dataset import Dataset, as_exact
from .groups import plain_labels
from .matched import UNALIGNED, RepeatedSubject
from .moments import GRID_BITS, binary_exponent
from .rounding import rounding_error
from .samples import counted
from .validation.containers import distinct, items_of, labelled, labels_of
from .validation.foreign import frame_columns, indexes_differ
from .validation.input_warnings import label_notes, visits_in_order
from .validation.numbers import is_missing, to_float
from .validation.samples import declared_levels, scored, scores_of, sole_type, usable

MOST_CELLS, MOST_VISITS = 400, 12
AS_CLUSTERS = Note(
    "give the subjects to ",
    Option("cluster"),
    " instead, which assumes that any two visits are equally correlated.",
)
_MOST_NAMED = 10
_MANY_DROPPED = (
    "More than a fifth of the subjects were dropped. If they left for a reason that has to do with "
    "the outcome, the result is biased. If they only missed some visits, a mixed model can use "
    "their other values."
)
_ByName = dict[Any, Sequence[Any]]


@pickled_by_name
class Factor(NamedTuple):
    """`codes` holds each case's level, as a position in `levels`. It is empty within subjects."""

    name: Any
    levels: tuple[Any, ...]
    codes: tuple[int, ...]

    @classmethod
    def of(cls, name: Any, labels: Sequence[Any], levels: Sequence[Any] = ()) -> Factor:
        positions = {level: i for i, level in enumerate(levels or dict.fromkeys(labels))}
        return cls(name, tuple(positions), tuple(map(positions.__getitem__, labels)))

    @property
    def is_within(self) -> bool:
        return not self.codes

    @property
    def printed_levels(self) -> list[Any]:
        return visits_in_order(self.levels) if self.is_within else list(self.levels)


@pickled_by_name
class Variable(NamedTuple):
    """A number for each case, held exactly: each stands for (origin + value) / denominator.

    `rounding` is the error that a value may carry from having been a float. Times to an event are
    only sorted, so their values stay as they were given.
    """

    name: Any
    values: tuple[int, ...]
    origin: int = 0
    denominator: int = 1
    rounding: int = 0

    def numerators(self) -> list[int]:
        return [self.origin + value for value in self.values]

    def floats(self) -> list[float]:
        return [to_float(self.origin + value, self.denominator) for value in self.values]

    def minus(self, other: Variable) -> Variable:
        """Both must have one denominator."""
        differences, origin = tuple(map(sub, self.values, other.values)), self.origin - other.origin
        return Variable(
            self.name, differences, origin, self.denominator, self.rounding + other.rounding
        )

    def centered(self) -> Variable:
        """Return the deviations from the mean, which are whole numbers in a smaller unit."""
        n, total = len(self.values), sum(self.values)
        deviations = tuple([n * value - total for value in self.values])
        return Variable(self.name, deviations, 0, n * self.denominator, n * self.rounding)


@pickled_by_name
class Observations(NamedTuple):
    """`outcomes` has a variable for each cell of the within-subject factors, the last running
    fastest. Without such factors it has one. Those cells are the visits.

    For a mixed model, `visits` has the visits at which each subject was observed. At a missed
    visit, the outcome holds a filler that must not be used.

    With `trials`, the outcome counts each row's successes. With `events`, it is a time.
    """

    factors: tuple[Factor, ...]
    blocks: tuple[Factor, ...] = ()
    covariates: tuple[Variable, ...] = ()
    outcomes: tuple[Variable, ...] = ()
    has_subjects: bool = False
    notes: tuple[str, ...] = ()
    dropouts: str = ""  # the note that names the subjects who were dropped
    n_incomplete: int = 0  # how many of those had some of the visits
    visits: tuple[tuple[int, ...], ...] = ()
    clusters: tuple[int, ...] = ()  # the number of each case's cluster
    n_dropped: int = 0  # of the subjects or, without them, of the rows
    trials: tuple[int, ...] = ()
    success: str = ""  # the name of the outcome that was counted
    events: tuple[int, ...] = ()  # 1 where the event happened, and 0 where the time is censored

    @property
    def n_cases(self) -> int:
        return len(self.outcomes[0].values)

    @property
    def n_values(self) -> int:
        return sum(map(len, self.visits)) or self.n_cases * len(self.outcomes)

    def cases_at(self, visit: int) -> Sequence[int]:
        if not self.visits:
            return range(self.n_cases)
        return [case for case, visits in enumerate(self.visits) if visit in visits]

    @property
    def between(self) -> list[Factor]:
        return [factor for factor in self.factors if not factor.is_within]

    @property
    def within(self) -> list[Factor]:
        return [factor for factor in self.factors if factor.is_within]

    @property
    def between_clusters(self) -> list[Factor]:
        """The factors that are constant within each cluster."""
        count = len(set(self.clusters))
        return [f for f in self.factors if len(set(zip(self.clusters, f.codes))) == count]

    @property
    def within_clusters(self) -> list[Factor]:
        between = self.between_clusters
        return [factor for factor in self.factors if factor not in between]

    @property
    def adjustments(self) -> list[Factor | Variable]:
        return [*self.blocks, *self.covariates]

    @property
    def others(self) -> list[Factor | Variable]:
        """Everything in the model but the first factor."""
        return [*self.factors[1:], *self.adjustments]

    @property
    def within_cells(self) -> list[tuple[int, ...]]:
        return list(product(*(range(len(factor.levels)) for factor in self.within)))

    @property
    def visit_labels(self) -> list[Any]:
        """Each visit's level of the one within-subject factor, or else its tuple of levels."""
        cells = product(*(factor.levels for factor in self.within))
        return [cell[0] if len(cell) == 1 else cell for cell in cells]

    @property
    def printed_visits(self) -> list[int]:
        """The positions of the visits, in the order in which they are printed."""
        positions = ([f.levels.index(level) for level in f.printed_levels] for f in self.within)
        return list(map(self.within_cells.index, product(*positions)))

    def name_of(self, factors: Sequence[int]) -> str:
        return " × ".join(str(self.factors[i].name) for i in factors)

    def with_outcomes(self, columns: Sequence[Sequence[Any]]) -> Observations:
        return self._replace(outcomes=tuple(_variables("the values", columns)))

    def score(self, weights: Sequence[int], divisor: int = 1) -> Variable:
        """Return each subject's weighted sum of its outcomes, over the divisor."""
        first = self.outcomes[0]
        if list(weights) == [divisor]:
            return first
        used = list(filter(None, weights))
        subjects = zip(*(outcome.values for outcome in compress(self.outcomes, weights)))
        return Variable(
            first.name,
            values=tuple([sum(map(mul, used, subject)) for subject in subjects]),
            origin=first.origin * sum(used),
            denominator=first.denominator * divisor,
            rounding=first.rounding * sum(map(abs, used)),
        )

    def each_value(self) -> Iterator[tuple[tuple[int, ...], int, int]]:
        """Yield each observed value, after its levels of all factors and its case."""
        for visit, (cell, outcome) in enumerate(zip(self.within_cells, self.outcomes)):
            fixed, n = iter(cell), self.n_cases
            cells = list(zip(*[factor.codes or [next(fixed)] * n for factor in self.factors]))
            for case in self.cases_at(visit):
                yield cells[case], case, outcome.origin + outcome.values[case]

    def by_cell(self) -> Dataset:
        """Return the values as groups, whose labels are the levels of all factors."""
        samples: dict[tuple[int, ...], list[int]] = {}
        for cell, _, value in self.each_value():
            samples.setdefault(cell, []).append(value)
        cells = sorted(samples)
        labels = [tuple(f.levels[code] for f, code in zip(self.factors, cell)) for cell in cells]
        return Dataset(
            labels=tuple(labels if len(self.factors) > 1 else (level for (level,) in labels)),
            sizes=tuple(len(samples[cell]) for cell in cells),
            samples=[tuple(samples[cell]) for cell in cells],
            denominator=self.outcomes[0].denominator,
            notes=self.notes,
            observations=self,
        )


def read_observations(
    values: Any,
    factors: Any,
    blocks: Any = None,
    covariates: Any = None,
    subjects: Any = None,
    *,
    clusters: Any = None,
    is_mixed: bool = False,
    as_given: Sequence[Any] = (),
    **beside: Sequence[int | None],
) -> Observations:
    """Check the arguments of a model, and drop what is incomplete.

    A mixed model keeps the subjects who missed some of the visits. `beside` may hold the `trials`
    or the `events` of independent rows. `as_given` has the columns that the caller made them from.
    """
    given = [_named(factors, "factors"), _named(blocks, "blocks"), _named(covariates, "covariates")]
    if not 1 <= len(given[0]) <= 3:
        raise StatsError(
            Note(
                f"There can be one to three factors, and there are {len(given[0])}. If the effect "
                "of one does not depend on the others, give it to ",
                Option("blocks"),
                ".",
            )
        )
    distinct(tuple(name for role in given for name in role), "The factors, blocks and covariates")
    named_columns = (column for role in given for column in role.values())
    if indexes_differ(values, subjects, clusters, *as_given, *named_columns):
        raise DataError(UNALIGNED)
    outcome = numbers_in(values, "The column of values")
    n = len(outcome)
    for name, column in beside.items():
        _require_length(column, f"The column of {name}", n)
    table = _Rows(
        outcome,
        factors={name: _labels(c, f"Factor {quoted(name)}", n) for name, c in given[0].items()},
        blocks={name: _labels(c, f"Block {quoted(name)}", n) for name, c in given[1].items()},
        covariates={k: numbers_in(c, f"Covariate {quoted(k)}", n) for k, c in given[2].items()},
        subjects=None if subjects is None else _labels(subjects, "The column of subjects", n),
        clusters=None if clusters is None else _labels(clusters, "The column of clusters", n),
        beside=beside,
    )
    return table.by_row() if subjects is None else table.by_subject(is_mixed=is_mixed)


def _named(columns: Any, role: str) -> dict[Any, Any]:
    if columns is None:
        return {}
    if not isinstance(columns, Mapping) and frame_columns(columns) is None:
        raise DataError(
            f'{role} must map each name to its column, as in {{"dose": [0, 0, 5, 5]}}; got '
            f"{quoted(columns)}."
        )
    return dict(zip(*labelled(columns)))


def _require_length(column: Sequence[Any], what: str, n: int | None) -> None:
    if n not in (None, len(column)):
        raise DataError(
            f"{what} has {len(column)} entries, and there are {n} values. Give one for each value, "
            "with None for a missing one."
        )


def _labels(column: Any, what: str, n: int) -> Sequence[Any]:
    given = labels_of(column, what)
    _require_length(given, what, n)
    return plain_labels(given)


def numbers_in(column: Any, what: str, n: int | None = None) -> Sequence[Any]:
    """Return plain, finite numbers, with None for a missing one."""

    def locate(position: int) -> str:
        return f"{what}, row {position + 1}"

    given = items_of(column, what)
    _require_length(given, what, n)
    if levels := declared_levels([column]):
        given = scored(given, scores_of(levels), locate)
    kind = sole_type(given)
    if kind is int or (kind is float and math.isfinite(sum(given))):
        return given
    numbers: Sequence[Any] = usable(given, locate)
    if len(numbers) < len(given):
        present = iter(numbers)
        numbers = [None if is_missing(value) else next(present) for value in given]
    for infinity in filter(numbers.__contains__, (math.inf, -math.inf)):
        place = locate(numbers.index(infinity))
        raise DataError(f"{place}: {infinity} cannot be added or subtracted. Remove it.")
    return numbers


def _variables(name: Any, columns: Sequence[Sequence[Any]]) -> list[Variable]:
    """Write the columns as whole numbers, with one origin and one denominator."""
    samples, denominator = as_exact(list(map(tuple, columns)))
    low, high = min(map(min, samples)), max(map(max, samples))
    if type(low) is Fraction:  # they have no small common denominator, so round them to a grid
        denominator = 2 ** max(0, GRID_BITS - binary_exponent(high - low or low))
        samples = [tuple(round(value * denominator) for value in sample) for sample in samples]
    had_floats = any(float in map(type, column) for column in columns)
    rounding = rounding_error(int(max(high, -low))) if had_floats else 0
    origin = samples[0][0]
    return [
        Variable(name, tuple([value - origin for value in sample]), origin, denominator, rounding)
        for sample in samples
    ]


class _Rows(NamedTuple):
    """Columns of one length, in which None is a missing entry."""

    values: Sequence[Any]
    factors: _ByName
    blocks: _ByName
    covariates: _ByName
    subjects: Sequence[Any] | None
    clusters: Sequence[Any] | None
    beside: _ByName

    def complete(self) -> Sequence[int]:
        """Return the rows in which nothing is missing."""
        roles = (self.factors, self.blocks, self.covariates, self.beside)
        columns = [self.values, *(column for role in roles for column in role.values())]
        columns += filter(None, [self.subjects, self.clusters])
        rows: Sequence[int] = range(len(self.values))
        if holed := [column for column in columns if None in column]:
            rows = [row for row, entries in enumerate(zip(*holed)) if None not in entries]
        if not rows:
            raise DataError("No row has an entry in every column. Check the missing values.")
        return rows

    def by_row(self) -> Observations:
        rows = self.complete()
        dropped = len(self.values) - len(rows)
        notes = [f"Dropped {counted(dropped)} with a missing value."] if dropped else []
        beside: Any = {name: tuple(_picked(column, rows)) for name, column in self.beside.items()}
        arranged = self._arranged([rows], {}, notes)._replace(n_dropped=dropped, **beside)
        if self.clusters is None:
            return arranged
        clusters = Factor.of("cluster", _picked(self.clusters, rows))
        return arranged._replace(clusters=clusters.codes)

    def by_subject(self, *, is_mixed: bool) -> Observations:
        """A factor that varies within any subject is a within-subject factor."""
        subjects, rows = self.subjects or (), self.complete()
        for name, column in {**self.blocks, **self.covariates}.items():
            if (subject := self._varying(column, rows)) is not None:
                raise DataError(
                    f"Blocks and covariates must be constant within a subject, and {quoted(name)} "
                    f"varies within {quoted(subject)}. Use its value from before the treatment, "
                    "make it a factor, or give the subjects as clusters or as further blocks."
                )
        within = {
            name: _levels_in(column, rows)
            for name, column in self.factors.items()
            if self._varying(column, rows) is not None
        }
        counts = {name: len(levels) for name, levels in within.items()}
        if is_mixed:
            _require_few_visits(counts)
        _require_few_cells(counts)
        cells = list(product(*within.values()))
        row_of = self._rows_of_subjects(list(within), rows)
        least = 1 if is_mixed else len(cells)
        kept = {subject: found for subject, found in row_of.items() if len(found) >= least}
        if not kept:
            name = min(within, key=lambda name: self._pairs(self.factors[name], rows))
            subject = self._varying(self.factors[name], rows)
            raise DataError(
                Note(
                    f"No subject has a value in every cell of {quoted_list(list(within))}. Check "
                    f"that {quoted(name)} is meant to vary within {quoted(subject)}. If the ids "
                    "restart in each group, give ",
                    Option("subject"),
                    " several columns. If visits were missed, use a mixed model.",
                )
            )
        notes = []
        if nameless := subjects.count(None):
            notes.append(f"Dropped {counted(nameless)} with no subject.")
        unused = sum(subject in kept for subject in subjects) - sum(map(len, kept.values()))
        if unused:
            notes.append(f"Dropped {counted(unused)} with a missing value.")
        dropouts = self._dropout_notes(kept, within)
        fillers = [min(found.values()) for found in kept.values()]
        by_cell = [[f.get(cell, row) for f, row in zip(kept.values(), fillers)] for cell in cells]
        visits = (tuple([i for i, c in enumerate(cells) if c in found]) for found in kept.values())
        return self._arranged(by_cell, within, [*dropouts, *notes])._replace(
            has_subjects=True,
            dropouts=" ".join(dropouts[:1]),
            n_dropped=len(set(subjects) - {None}) - len(kept),
            n_incomplete=len(row_of) - len(kept),
            visits=tuple(visits) if is_mixed else (),
        )

    def _pairs(self, column: Sequence[Any], rows: Sequence[int]) -> int:
        """Count the pairs of a subject and an entry: the fewer, the less the column varies."""
        return len(set(zip(_picked(self.subjects or (), rows), _picked(column, rows))))

    def _varying(self, column: Sequence[Any], rows: Sequence[int]) -> Any:
        """Return a subject within which the column varies, or None."""
        first: dict[Any, Any] = {}
        for subject, entry in zip(_picked(self.subjects or (), rows), _picked(column, rows)):
            if first.setdefault(subject, entry) != entry:
                return subject
        return None

    def _rows_of_subjects(
        self, within: Sequence[Any], rows: Sequence[int]
    ) -> dict[Any, dict[tuple[Any, ...], int]]:
        """Return each subject's row in each cell of the within-subject factors."""
        columns = [self.subjects or (), *(self.factors[name] for name in within)]
        row_of: dict[Any, dict[tuple[Any, ...], int]] = {}
        for row, entries in zip(rows, zip(*(_picked(column, rows) for column in columns))):
            subject, cell = entries[0], entries[1:]
            if row_of.setdefault(subject, {}).setdefault(cell, row) != row:
                place = ", ".join(f"{k} {quoted(f[row])}" for k, f in self.factors.items())
                raise RepeatedSubject.at(subject, place)
        return row_of

    def _dropout_notes(self, kept: Mapping[Any, Any], within: Mapping[Any, Any]) -> list[str]:
        """Name the subjects that were dropped, and count them in each group."""
        between = [column for name, column in self.factors.items() if name not in within]
        groups: dict[Any, list[Any]] = {}
        for subject, *group in zip(self.subjects or (), *between):
            if subject is not None and subject not in kept and None in groups.get(subject, [None]):
                groups[subject] = group
        if not groups:
            return []
        counts = Counter(" / ".join(map(str, g)) for g in groups.values() if g and None not in g)
        by_group = ", ".join(f"{count} of {quoted(group)}" for group, count in counts.items())
        total = len(groups) + len(kept)
        note = (
            f"Dropped {counted(len(groups), 'subject')} of {total} with a missing value"
            f"{by_group and f' ({by_group})'}: {quoted_list(list(groups), _MOST_NAMED)}."
        )
        return [note, _MANY_DROPPED] if 5 * len(groups) > total else [note]

    def _arranged(
        self, by_cell: Sequence[Sequence[int]], within: Mapping[Any, Any], notes: list[str]
    ) -> Observations:
        """`by_cell` has each case's row, for each cell of the within-subject factors."""
        cases = by_cell[0]

        def factor_of(name: Any, column: Sequence[Any]) -> Factor:
            if name in within:
                factor = Factor(name, within[name], ())
            else:
                factor = Factor.of(name, _picked(column, cases), _levels_in(column, cases))
            notes.extend(label_notes(factor.levels))
            return factor

        factors = tuple(factor_of(*named) for named in self.factors.items())
        _require_few_cells({factor.name: len(factor.levels) for factor in factors})
        for factor, column in zip(factors, self.factors.values()):
            present = {None, *factor.levels}
            labels = dict.fromkeys(column) if len(cases) < len(column) else ()
            if lost := [level for level in labels if level not in present]:
                notes.append(
                    f"Left out {quoted_list(lost)} of {quoted(factor.name)}, with no usable value."
                )
        blocks = tuple(factor_of(*named) for named in self.blocks.items())
        # A stratified test needs no second stratum.
        for factor in factors if self.beside else factors + blocks:
            require_levels(factor)
        covariates = [_variables(k, [_picked(c, cases)])[0] for k, c in self.covariates.items()]
        if "events" in self.beside:
            outcomes = [Variable("the times", tuple(_picked(self.values, cases)))]
        else:
            outcomes = _variables("the values", [_picked(self.values, rows) for rows in by_cell])
        return Observations(factors, blocks, tuple(covariates), tuple(outcomes), notes=tuple(notes))


def _picked(column: Sequence[Any], rows: Sequence[int]) -> Sequence[Any]:
    return column if rows == range(len(column)) else list(map(column.__getitem__, rows))


def _levels_in(column: Sequence[Any], rows: Sequence[int]) -> tuple[Any, ...]:
    """Return the levels that these rows have, in their order in the whole column."""
    levels = dict.fromkeys(column)
    if len(rows) == len(column):
        return tuple(levels)
    return tuple(filter(set(_picked(column, rows)).__contains__, levels))


def require_levels(factor: Factor) -> None:
    if len(factor.levels) < 2:
        raise UndefinedError(
            f"Each factor needs two or more levels, and {quoted(factor.name)} has only "
            f"{quoted_list(factor.levels)}. Leave it out."
        )


def _require_few_visits(counts: Mapping[Any, int]) -> None:
    if (visits := math.prod(counts.values())) > MOST_VISITS:
        problem = (
            f"The levels of {quoted_list(list(counts))} make {visits:,} visits. A mixed model of "
            f"subjects takes up to {MOST_VISITS}, so leave out some, or "
        )
        raise LimitError(Note(problem, AS_CLUSTERS))


def _require_few_cells(counts: Mapping[Any, int]) -> None:
    if (cells := math.prod(counts.values())) > MOST_CELLS:
        name = max(counts, key=counts.__getitem__)
        raise LimitError(
            Note(
                f"The factors make {cells:,} cells, and the limit is {MOST_CELLS}. {quoted(name)} "
                f"has {counts[name]:,} levels: give blocks to ",
                Option("blocks"),
                ", and measurements to ",
                Option("covariates"),
                ".",
            )
        )
