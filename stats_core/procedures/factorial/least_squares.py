"""Least squares on cells: from their sizes and means, and the pooled cross-products within them.

A term is a tuple of positions among the factors and then the covariates: () is the intercept, (0,)
the first factor, and (0, 1) its interaction with the second. Effects sum to zero.

The normal equations square the condition of a problem, and a sum of squares is the difference of
two fits. So the arithmetic has 70 digits, of which far more than a float's survive.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, localcontext
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations, compress, product, repeat
from operator import and_, itemgetter, mul, sub
from typing import Any, NamedTuple

from ...data.dataset import Dataset
from ...data.moments import moments_of
from ...data.observations import Factor, Variable
from ...data.rounding import rounding_error
from ...data.samples import rows_by_key
from ...data.validation.numbers import to_float
from ...errors import LimitError, UndefinedError, quoted, quoted_list

Effect = tuple[int, ...]
Levels = Mapping[int, int]  # the position of a factor, with that of its level
CodedRow = tuple[tuple[int, int], ...]  # the entries that are not 0, each after its position

MOST_EFFECTS = 400  # besides those of the term that is absorbed
_ZERO = Decimal(0)
# A sum of squares under this part of the total is the arithmetic's own error.
_NOISE_OF_DECIMALS, _NOISE_OF_FLOATS = Decimal("1e-45"), Decimal("1e-26")


def subsets(positions: Sequence[int]) -> list[Effect]:
    """Return the intercept, the main effects and the interactions of these factors."""
    return [term for size in range(len(positions) + 1) for term in combinations(positions, size)]


def contrasts(sizes: Mapping[int, int], effect: Effect) -> list[list[int]]:
    """Return an effect's contrasts of the cells of some factors, given their numbers of levels.

    They are the Kronecker product of Helmert's contrasts, and of ones for the other factors.
    """
    of_factors = [
        [[1] * j + [-j] + [0] * (k - j - 1) for j in range(1, k)] if i in effect else [[1] * k]
        for i, k in sizes.items()
    ]
    return [list(map(math.prod, product(*chosen))) for chosen in product(*of_factors)]


def precisely(digits: int = 70) -> AbstractContextManager[Context]:
    return localcontext(_context(digits))


@cache
def _context(digits: int) -> Context:
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, clamp=0, flags=[], traps=[])


class CellMeans(NamedTuple):
    """A covariate or the outcome. Each cell's mean stands for origin + unit × mean.

    A sum of squares up to `noise` comes from the arithmetic, and up to `rounding` from the data's
    having been floats.
    """

    name: Any
    means: list[Decimal]
    origin: Fraction = Fraction(0)
    unit: Fraction = Fraction(1)
    noise: Decimal = _ZERO
    rounding: Decimal = _ZERO


class Cells(NamedTuple):
    """The last of the `columns` is the outcome. `within` has their cross-products within cells,
    as a lower triangle. If the cells were made of cases, `products` has them cell by cell.
    """

    factors: Sequence[Factor]
    levels: Sequence[tuple[int, ...]]  # of each cell, as positions
    sizes: Sequence[Any]  # whole numbers, or in a weighted fit decimals
    columns: Sequence[CellMeans]
    within: Sequence[Sequence[Decimal]]
    products: Sequence[Sequence[Sequence[Decimal]]] = ()

    @classmethod
    def of_groups(cls, factors: Sequence[Factor], data: Dataset) -> Cells:
        """Each group is a cell, so counts and summaries will do."""
        moments = moments_of(data)
        deviations = moments.deviations(data.sizes)
        origin = (Fraction(moments.means[0]) - Fraction(deviations[0])) * moments.unit
        largest = to_float(max(map(abs, moments.means)))
        with precisely():
            means = list(map(Decimal, deviations))
            noise = _NOISE_OF_FLOATS * dot(data.sizes, map(mul, means, means))
            rounding = data.n * Decimal(rounding_error(largest) if data.had_floats else 0) ** 2
            within = Decimal(moments.ss_within())
        outcome = CellMeans("the values", means, origin, moments.unit, noise, rounding)
        levels = list(zip(*(factor.codes for factor in factors)))
        return cls(factors, levels, data.sizes, [outcome], [[within]])

    @classmethod
    def of_cases(cls, factors: Sequence[Factor], variables: Sequence[Variable]) -> Cells:
        n = len(variables[0].values)
        cases = rows_by_key(cell_of_each(factors, n))
        sizes = list(map(len, cases.values()))
        samples = [[[v.values[i] for i in cell] for cell in cases.values()] for v in variables]
        scales = [max(map(abs, variable.values)) or 1 for variable in variables]
        columns = []
        with precisely():
            for variable, cells, scale in zip(variables, samples, scales):
                means = [Decimal(sum(cell)) / (len(cell) * scale) for cell in cells]
                unit = Fraction(scale, variable.denominator)
                origin = Fraction(variable.origin, variable.denominator)
                rounding = n * (Decimal(variable.rounding) / scale) ** 2
                noise = n * _NOISE_OF_DECIMALS
                columns.append(CellMeans(variable.name, means, origin, unit, noise, rounding))
            products = [
                [centered_products(x, y, a * b) for y, b in zip(samples[:count], scales)]
                for count, (x, a) in enumerate(zip(samples, scales), 1)
            ]
            within = [[sum(of_cells, _ZERO) for of_cells in line] for line in products]
        return cls(factors, list(cases), sizes, columns, within, products)

    def with_separate_slopes(self, covariate: int) -> Cells:
        """Add the covariate's interaction with the first factor, as further covariates."""
        whole, count = self.columns[covariate], len(self.columns)
        # Each column is one of the present ones, which counts in some cells and is 0 in the others.
        sources = [(i, [True] * len(self.levels)) for i in range(count)]
        sources[-1:-1] = [
            (covariate, [cell[0] == level for cell in self.levels])
            for level in range(1, len(self.factors[0].levels))
        ]
        columns = list(self.columns)
        columns[-1:-1] = [
            whole._replace(
                means=[mean if counts else _ZERO for mean, counts in zip(whole.means, where)]
            )
            for _, where in sources[count - 1 : -1]
        ]
        with precisely():
            within = [
                [
                    sum(
                        compress(self.products[max(i, j)][min(i, j)], map(and_, first, second)),
                        _ZERO,
                    )
                    for j, second in sources[: row + 1]
                ]
                for row, (i, first) in enumerate(sources)
            ]
        return Cells(self.factors, self.levels, self.sizes, columns, within)

    def keys(self, factors: Sequence[int]) -> list[tuple[int, ...]]:
        """Return each cell's levels of these factors."""
        if len(factors) > 1:
            return list(map(itemgetter(*factors), self.levels))
        return [cell[factors[0] : factors[0] + 1] if factors else () for cell in self.levels]

    def name_of(self, term: Effect) -> str:
        names = [factor.name for factor in self.factors] + [column.name for column in self.columns]
        return " × ".join(str(names[position]) for position in term)

    def df_of(self, term: Effect) -> int:
        return math.prod([len(self.factors[i].levels) - 1 for i in term if i < len(self.factors)])


# Python 3.12 added a dot product that is several times as fast, and exact on whole numbers.
_whole_dot = getattr(math, "sumprod", lambda xs, ys: sum(map(mul, xs, ys)))


def cell_of_each(factors: Sequence[Factor], n: int) -> Iterable[tuple[int, ...]]:
    return zip(*(factor.codes for factor in factors)) if factors else repeat((), n)


def centered_products(
    xs: Sequence[Sequence[int]], ys: Sequence[Sequence[int]], divisor: int = 1
) -> list[Decimal]:
    """Return each cell's Σ(x − mean)(y − mean), which is exactly 0 where either is constant."""
    return [
        Decimal(len(x) * _whole_dot(x, y) - sum(x) * sum(y)) / (len(x) * divisor)
        for x, y in zip(xs, ys)
    ]


def dot(xs: Iterable[Any], ys: Iterable[Any]) -> Decimal:
    total: Decimal = sum(map(mul, xs, ys), _ZERO)
    return total


class MarginalMean(NamedTuple):
    """A fitted mean in the outcome's unit, with its variance in units of the error's.

    It is the mean of some absorbed groups, plus a part that the solved effects give. That part has
    been `whitened`, so that dot products are covariances.
    """

    value: Fraction
    groups: tuple[int, ...]  # two means rest on the same groups, or on none in common
    variance_of_groups: float
    whitened: list[float]

    @property
    def variance(self) -> float:
        return self.variance_of_groups + math.hypot(*self.whitened) ** 2

    def variance_of_difference(self, other: MarginalMean) -> float:
        solved = math.dist(self.whitened, other.whitened) ** 2
        if self.groups == other.groups:
            return solved
        return solved + self.variance_of_groups + other.variance_of_groups


class _Group(NamedTuple):
    """The cells at one level of the absorbed term."""

    size: int
    coded: CodedRow  # the sum of its cases' rows of the design matrix
    means: list[Decimal]  # of each column


class Fit:
    """The outcome fitted by some terms.

    The term with most levels is absorbed: everything is taken as a deviation from its mean at each
    of those levels. Only the other terms are solved for, by Cholesky's method. So the time is
    linear in the number of blocks.
    """

    def __init__(self, cells: Cells, terms: Collection[Effect]) -> None:
        self.cells = cells
        count = len(cells.factors)
        categorical = sorted([term for term in terms if not term or term[0] < count])
        self._columns = sorted(t[0] - count for t in terms if t not in categorical)
        self._columns.append(len(cells.columns) - 1)
        self.absorbed = _largest_whole_term(categorical, cells)
        self._solved = [
            term
            for term in categorical
            if self.absorbed is None or not set(term) <= set(self.absorbed)
        ]
        *self._starts, self._size = accumulate(map(cells.df_of, self._solved), initial=0)

    @property
    def has_solved_terms(self) -> bool:
        return self._size + len(self._columns) > 1

    def solve(self) -> Fit:
        """Factor the normal equations. The last pivot is the residual sum of squares."""
        cells = self.cells
        terms = [term for term in self._solved for _ in range(cells.df_of(term))]
        terms += [(len(cells.factors) + column,) for column in self._columns[:-1]]
        with precisely():
            *lines, last = self._cross_products()
            least = [_NOISE_OF_DECIMALS * sum(cells.sizes)] * self._size
            # What a covariate leaves unexplained may be the rounding of any before it.
            covariates = (cells.columns[i] for i in self._columns)
            least += accumulate(column.noise + column.rounding for column in covariates)
            self._factor: list[list[Decimal]] = []
            for line, term, tolerance in zip(lines, terms, least):
                row = self._whitened(line)
                pivot = line[len(row)] - dot(row, row)
                if pivot <= tolerance:
                    raise self._confounded(term)
                self._factor.append([*row, pivot.sqrt()])
            self._explained = self._whitened(last)
            self.ss_residual = last[-1] - dot(self._explained, self._explained)
        return self

    def require_few_effects(self) -> None:
        if self._size >= MOST_EFFECTS:
            names = [self.cells.name_of(term) for term in self._solved]
            raise LimitError(
                f"Only one factor or block can have over {MOST_EFFECTS} levels, and the others, "
                f"{quoted_list(names)}, have as many together. Check the labels."
            )

    def _confounded(self, term: Effect) -> UndefinedError:
        name = quoted(self.cells.name_of(term))
        if term[0] >= len(self.cells.factors):
            return UndefinedError(
                f"The covariate {name} is constant, or the other terms determine it, so its effect "
                "cannot be told from theirs. Leave it out."
            )
        return UndefinedError(
            f"The cells fall into sets that share no level, so {name} cannot be told from the "
            "other terms. If one is nested in another, leave out the outer blocks, or give the "
            "inner units as subjects, or average their replicates."
        )

    def _whitened(self, vector: Sequence[Decimal]) -> list[Decimal]:
        """Solve by forward substitution, as far as the factor goes."""
        solved: list[Decimal] = []
        for entry, row in zip(vector, self._factor):
            solved.append((entry - dot(row, solved)) / row[-1])
        return solved

    def _coded(self, levels: Mapping[int, int]) -> CodedRow:
        """Return a row of the design matrix. A term averages to 0 over a factor that is not set."""
        row: list[tuple[int, int]] = []
        for term, start in zip(self._solved, self._starts):
            entries = [(0, 1)] if all(i in levels for i in term) else []
            for i in term if entries else ():
                df = len(self.cells.factors[i].levels) - 1
                codes = [(levels[i], 1)] if levels[i] < df else [(j, -1) for j in range(df)]
                entries = [(place * df + j, a * b) for place, a in entries for j, b in codes]
            row += [(start + place, entry) for place, entry in entries]
        return tuple(row)

    def _design_matrix(self) -> list[CodedRow]:
        factors = sorted({i for term in self._solved for i in term})
        keys = self.cells.keys(factors)
        rows = {key: self._coded(dict(zip(factors, key))) for key in set(keys)}
        return list(map(rows.__getitem__, keys))

    def _absorb(self, rows: Sequence[CodedRow]) -> list[list[Decimal]]:
        """Form the groups, and return each column's cell means less those of their groups."""
        cells, sizes, absorbed = self.cells, self.cells.sizes, self.absorbed
        deviations = [list(cells.columns[i].means) for i in self._columns]
        self._groups: dict[tuple[int, ...], _Group] = {}
        if absorbed is None:
            return deviations
        for key, members in rows_by_key(cells.keys(absorbed)).items():
            total, means = 0, []
            sums: dict[int, int] = defaultdict(int)
            for cell in members:
                total += sizes[cell]
                for position, entry in rows[cell]:
                    sums[position] += sizes[cell] * entry
            for column in deviations:
                mean = _ZERO
                for cell in members:
                    mean += sizes[cell] * column[cell]
                means.append(mean := mean / total)
                for cell in members:
                    column[cell] -= mean
            coded = tuple(filter(itemgetter(1), sorted(sums.items())))
            self._groups[key] = _Group(total, coded, means)
        return deviations

    def _cross_products(self) -> list[list[Decimal]]:
        """Return the lower triangle: of the solved effects, the covariates, and the outcome."""
        cells = self.cells
        rows = self._rows = self._design_matrix()
        self._deviations = self._absorb(rows)
        weights: dict[CodedRow, Decimal] = defaultdict(Decimal)  # most rows come many times
        for row, size in zip(rows, cells.sizes):
            weights[row] += size
        for group in self._groups.values():
            weights[group.coded] -= 1 / Decimal(group.size)
        lines = [[_ZERO] * (i + 1) for i in range(self._size)]
        for row, weight in weights.items():
            for count, (i, first) in enumerate(row, 1):
                line, scaled = lines[i], weight * first
                for j, second in row[:count]:
                    line[j] += scaled * second
        for count, (i, deviations) in enumerate(zip(self._columns, self._deviations), 1):
            weighted = list(map(mul, cells.sizes, deviations))
            line = [_ZERO] * self._size
            for row, value in zip(rows, weighted):
                for j, entry in row:
                    line[j] += value * entry
            earlier = zip(self._columns[:count], self._deviations)
            lines.append(line + [cells.within[i][j] + dot(weighted, d) for j, d in earlier])
        return lines

    def marginal_means(self, settings: Sequence[Mapping[int, int]]) -> list[MarginalMean]:
        """The settings fix the same factors. Others weigh equally, at the covariates' means."""
        cells, absorbed = self.cells, self.absorbed or ()
        fixed = [i for i in absorbed if i in settings[0]]
        keys = (tuple(key[absorbed.index(i)] for i in fixed) for key in self._groups)
        groups = list(self._groups.values())
        found = []
        with precisely():
            averages = {
                key: self._average([groups[i] for i in members])
                for key, members in rows_by_key(keys).items()
            }
            n = sum(cells.sizes)
            centers = [dot(cells.sizes, cells.columns[i].means) / n for i in self._columns[:-1]]
            for setting in settings:
                key = tuple(setting[i] for i in fixed)
                (*predictors, outcome), variance = averages[key]
                target = [_ZERO] * self._size + centers
                for position, entry in self._coded(setting):
                    target[position] += entry
                whitened = self._whitened(list(map(sub, target, predictors)))
                value = Fraction(outcome + dot(whitened, self._explained))
                found.append(MarginalMean(value, key, variance, list(map(float, whitened))))
        return found

    def _average(self, groups: Sequence[_Group]) -> tuple[list[Decimal], float]:
        """Return the unweighted mean of the groups' rows, and the variance of such a mean."""
        totals = [_ZERO] * self._size
        for group in groups:
            for position, entry in group.coded:
                totals[position] += Decimal(entry) / group.size
        totals += [sum(means, _ZERO) for means in zip(*(group.means for group in groups))]
        variance = math.fsum([1 / group.size for group in groups]) / len(groups) ** 2
        return [total / len(groups) for total in totals], variance

    def _coefficients(self) -> list[Decimal]:
        """Return those of the solved effects and then the slopes, by back substitution."""
        coefficients = list(self._explained)
        for i in reversed(range(len(coefficients))):
            coefficients[i] /= self._factor[i][i]
            for j in range(i):
                coefficients[j] -= self._factor[i][j] * coefficients[i]
        return coefficients

    @staticmethod
    def _fitted(row: CodedRow, coefficients: Sequence[Decimal]) -> Decimal:
        return sum([coefficients[j] * entry for j, entry in row], _ZERO)

    def slopes_and_misfits(self) -> tuple[list[Decimal], list[Decimal]]:
        """Return each covariate's slope, and how far each cell's mean lies from its fitted one."""
        with precisely():
            coefficients = self._coefficients()
            slopes, keys = coefficients[self._size :], self.cells.keys(self.absorbed or ())
            of_groups = {
                key: self._fitted(group.coded, coefficients) / group.size
                for key, group in self._groups.items()
            }
            misfits = [
                outcome - self._fitted(row, coefficients) + of_groups[key] - dot(slopes, covariates)
                for key, row, *covariates, outcome in zip(keys, self._rows, *self._deviations)
            ]
        return slopes, misfits


def _largest_whole_term(terms: Sequence[Effect], cells: Cells) -> Effect | None:
    """Return the term with most levels, of those that the model has with all their lower terms."""
    whole = [term for term in terms if set(subsets(term)).issubset(terms)]
    return max(
        whole,
        key=lambda term: math.prod([len(cells.factors[i].levels) for i in term]),
        default=None,
    )
