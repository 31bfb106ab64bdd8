"""The two covariance structures: unstructured over the visits, and a random intercept."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from itertools import chain, combinations_with_replacement
from typing import Protocol

from ...advice import Note
from ...data.observations import AS_CLUSTERS, Factor, Observations, Variable
from ...data.samples import counted, rows_by_key
from ...errors import UndefinedError, quoted
from ..factorial.least_squares import Cells, dot
from ..factorial.linear_model import LinearModel, empty_cell_sentence
from .design import Design
from .matrices import ZERO, Matrix, Vector, inverted
from .reml import Derivatives, covariance_of
from .sums import Features, Pattern, cross_products


class Structure(Protocol):
    """`bounded` has the parameters that cannot be negative. `failure` explains a failed fit."""

    bounded: Sequence[int]
    failure: str

    def start(self) -> Vector:
        """Return θ by ordinary least squares, or refuse a design that cannot be fitted."""
        ...

    def patterns(self) -> list[Pattern]: ...

    def information(self, derivatives: Derivatives) -> Matrix:
        """Return the information matrix for Kenward and Roger's method: observed or expected."""
        ...

    def whitened(self, residuals: Iterable[Vector], theta: Vector) -> list[list[float]]:
        """Make each case's residuals independent, with a variance of 1 if the model holds."""
        ...


class Unstructured:
    """A variance for each visit, and a covariance for each pair of visits."""

    bounded: Sequence[int] = ()

    def __init__(self, design: Design) -> None:
        self._design = design
        rows = self._rows = design.rows
        self._visits = range(len(rows.outcomes))
        self._pairs = list(combinations_with_replacement(self._visits, 2))
        self.failure: str = Note(
            f"The covariances of {counted(len(self._visits), 'visit')} cannot be estimated from "
            f"these {rows.n_cases:,} subjects. Every pair of visits needs enough subjects, and "
            "no visit may follow exactly from the others. Leave out the visits with fewest values, "
            "or ",
            AS_CLUSTERS,
        )

    def start(self) -> Vector:
        rows = self._rows
        if rows.within and rows.n_cases - self._design.effects_per_visit < len(self._visits):
            raise UndefinedError(self.failure)
        variances = list(map(self._variance_at, self._visits))
        if rows.blocks:  # only to refuse blocks that the other terms determine
            _least_squares(rows, rows.blocks, rows.outcomes[0], range(rows.n_cases))
        return [variances[a] if a == b else ZERO for a, b in self._pairs]

    def _variance_at(self, visit: int) -> Decimal:
        rows, cases = self._rows, self._rows.cases_at(visit)
        if not rows.within:
            return _least_squares(rows, (), rows.outcomes[visit], cases)
        levels = zip(rows.within, rows.within_cells[visit])
        place = ", ".join(f"{factor.name} {quoted(factor.levels[i])}" for factor, i in levels)
        if len(cases) <= self._design.effects_per_visit:
            raise UndefinedError(
                f"At {place} there are too few subjects ({len(cases)}) to estimate a variance. "
                "Check those labels, or leave out that visit."
            )
        try:
            return _least_squares(rows, (), rows.outcomes[visit], cases)
        except UndefinedError as error:
            raise UndefinedError(f"At {place}: {error} Or leave out that visit.") from None

    def _pattern(self, visits: Sequence[int], units: Sequence[Features] = ()) -> Pattern:
        basis = [
            list(dict.fromkeys([(a, b, 1), (b, a, 1)])) if a in visits and b in visits else []
            for a, b in self._pairs
        ]
        return Pattern(len(units), visits, basis, cross_products(units))

    def patterns(self) -> list[Pattern]:
        """The whole matrix must be positive definite, even if no subject has all visits."""
        subjects: dict[Sequence[int], list[Features]] = defaultdict(list, {tuple(self._visits): []})
        for visits, features in zip(self._rows.visits, self._design.features()):
            subjects[visits].append(features)
        return [self._pattern(visits, units) for visits, units in subjects.items()]

    def information(self, derivatives: Derivatives) -> Matrix:
        """Under drop-out that depends on earlier values, the expected information is biased."""
        return derivatives.observed

    def covariance(self, theta: Vector) -> Matrix:
        return covariance_of(self._pattern(self._visits), theta, len(self._visits))

    def whitened(self, residuals: Iterable[Vector], theta: Vector) -> list[list[float]]:
        """Each visit is predicted from those that more subjects have, which mostly came earlier."""
        rows, covariance = self._rows, self.covariance(theta)
        ranks = [(-len(rows.cases_at(v)), str(name)) for v, name in enumerate(rows.visit_labels)]

        @cache
        def error_of_last(visits: tuple[int, ...]) -> Vector:
            (*_, last), _ = inverted([[covariance[a][b] for b in visits] for a in visits])
            return [weight / last[-1].sqrt() for weight in last]

        found = []
        for visits, of_subject in zip(rows.visits, residuals):
            order = tuple(sorted(visits, key=ranks.__getitem__))
            values = [of_subject[visit] for visit in order]
            found.append(
                [float(dot(error_of_last(order[: i + 1]), values)) for i in range(len(order))]
            )
        return found


class RandomIntercept:
    """The parameters are the residual variance σ² and the clusters' variance τ².

    A rotation turns a cluster of m rows into independent rows: √m times its mean, with the variance
    σ² + mτ², and m − 1 contrasts with the variance σ². So each pattern has only one visit.
    """

    bounded: Sequence[int] = (1,)
    failure = (
        "The variance between clusters cannot be told from the other terms, or from the residual "
        "variance. It needs more clusters than the factors and blocks account for, and rows that "
        "differ within a cluster. Check that the clusters are not also the groups or the blocks."
    )

    def __init__(self, design: Design) -> None:
        self._design = design
        rows = self._rows = design.rows
        self._members = list(rows_by_key(rows.clusters).values())

    def start(self) -> Vector:
        rows = self._rows
        return [_least_squares(rows, rows.blocks, rows.outcomes[0], range(rows.n_cases)), ZERO]

    def patterns(self) -> list[Pattern]:
        features = list(self._design.features())
        totals: dict[int, list[Features]] = defaultdict(list)
        for members in self._members:
            total: dict[int, int] = defaultdict(int)
            for feature, value in chain.from_iterable(map(features.__getitem__, members)):
                total[feature] += value
            totals[len(members)].append(sorted(total.items()))
        within, patterns = cross_products(features), []
        for size, clusters in totals.items():
            between = {pair: total / size for pair, total in cross_products(clusters).items()}
            patterns.append(Pattern(len(clusters), [0], [[(0, 0, 1)], [(0, 0, size)]], between))
            for pair, of_means in between.items():
                within[pair] = within.get(pair, ZERO) - of_means
        n_contrasts = len(features) - len(self._members)
        return [*patterns, Pattern(n_contrasts, [0], [[(0, 0, 1)], []], within)]

    def information(self, derivatives: Derivatives) -> Matrix:
        return derivatives.expected

    def whitened(self, residuals: Iterable[Vector], theta: Vector) -> list[list[float]]:
        values, (residual, cluster) = list(chain.from_iterable(residuals)), theta
        sd_at = cache(lambda size: (residual + size * cluster).sqrt())
        found: list[list[float]] = [[]] * len(values)
        for members in self._members:
            mean = sum(map(values.__getitem__, members), ZERO) / len(members)
            shift = mean / sd_at(len(members)) - mean / sd_at(0)
            for row in members:
                found[row] = [float(values[row] / sd_at(0) + shift)]
        return found


def _least_squares(
    rows: Observations, blocks: Sequence[Factor], outcome: Variable, cases: Sequence[int]
) -> Decimal:
    """Return the residual variance of these cases, in the outcome's whole numbers."""

    def picked(entries: Sequence[int]) -> tuple[int, ...]:
        return tuple(map(entries.__getitem__, cases))

    factors = [factor._replace(codes=picked(factor.codes)) for factor in (*rows.between, *blocks)]
    variables = [v._replace(values=picked(v.values)) for v in (*rows.covariates, outcome)]
    if sentence := empty_cell_sentence(factors[: len(rows.between)]):
        raise UndefinedError(f"{sentence} Leave out a level.")
    model = LinearModel(Cells.of_cases(factors, variables), len(rows.between))
    if not model.ss_error:
        raise UndefinedError(
            "The terms fit every value exactly, so no variance can be estimated. Check that no "
            "covariate repeats the outcome."
        )
    return model.ss_error * outcome.denominator**2 / model.df_error
