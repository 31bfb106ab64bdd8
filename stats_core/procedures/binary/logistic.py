"""`logistic_model`: a binary outcome by factors, adjusted for blocks and covariates."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...data.dataset import Dataset
from ...data.observations import Observations
from ...distributions.gamma_chi2 import ChiSquared
from ...errors import quoted_list
from ...results.base import NO_VARIATION, outcome
from ...results.estimate import Estimate
from ...results.formatting import number_text, p_text
from ...results.references import FOX_WEISBERG_2019, HOLM_1979, MCCULLAGH_NELDER_1989, cites
from ...results.rendering import Block, Printable, Table
from ..factorial.design_result import DesignResult, NamedColumns
from ..factorial.least_squares import Levels
from ..posthoc.builder import PairFigures
from ..posthoc.result import PosthocResult
from .logistic_model import LogisticModel, LogOddsRatio
from .pairs import ODDS_RATIO, Coverage, binary_pairs
from .rows import overdispersion_notes, pooled_groups, read_binary_rows
from .stratified import few_expected_notes

_FEWEST_FOR_EACH_PARAMETER = 10
_FEW_EVENTS = (
    "The rarer outcome occurs {:,} times, which is under {} for each of the model's {:,} "
    "parameters. Then p can be too small, and the odds ratios too far from 1. Leave out a term, or "
    "collect more cases."
)
_ONE_OUTCOME = (
    "Every case of {} has the same outcome. The confidence intervals of its proportion, and of its "
    "differences, are then only rough."
)


@dataclass(frozen=True)
class LogisticTerm(Printable):
    """The likelihood-ratio test of one term of a logistic regression.

    Attributes:
        name: The name of a factor, a block or a covariate, or several names for an interaction.
        df: Its degrees of freedom.
        statistic: χ², the fall in deviance from adding the term after all that do not contain it.
        pvalue, log_pvalue: The p-value, and its natural log.
    """

    name: str
    df: int
    statistic: float
    pvalue: float
    log_pvalue: float

    @property
    def _distribution(self) -> ChiSquared:
        return ChiSquared(self.df)

    def _paper_figures(self) -> list[str]:
        return []

    def _blocks(self) -> list[Block]:
        return [_table([self])]


def _table(terms: Iterable[LogisticTerm]) -> Table:
    rows = [[t.name, t.df, number_text(t.statistic, 4), p_text(t.log_pvalue)] for t in terms]
    return Table(["source", "df", "χ²", "p"], rows)


class _MarginalProportions:
    """One factor's adjusted proportions, where the factors in `at` are fixed."""

    def __init__(self, model: LogisticModel, factor: int, at: Levels) -> None:
        self._model, levels = model, model.rows.factors[factor].levels
        self._settings = [{**at, factor: level} for level in range(len(levels))]
        self._groups = Dataset(levels, tuple(map(model.size_at, self._settings)), ())
        self._proportions = list(map(model.proportion, self._settings))

    def estimates(self, confidence: float | None, notes: tuple[str, ...] = ()) -> list[Estimate]:
        coverage, found = Coverage.of(confidence), []
        for level, n, mean in zip(self._groups.labels, self._groups.sizes, self._proportions):
            interval = coverage.around(mean.value, self._model.standard_error(mean), n, lowest=0.0)
            found.append(Estimate("Adjusted proportion", mean.value, interval, n, (level,), notes))
        return found

    def pairs(
        self, control: Any, confidence: float | None, notes: tuple[str, ...] = ()
    ) -> PosthocResult:
        test = "Likelihood-ratio tests of the odds ratios"
        return binary_pairs(test, self._groups.noting(*notes), self._pair, control, confidence)

    def _pair(self, i: int, j: int, coverage: Coverage) -> PairFigures:
        both, first, second = self._groups.only(i, j), self._proportions[i], self._proportions[j]
        difference, error = first.value - second.value, self._model.standard_error(first, second)
        contrast = LogOddsRatio(self._model, self._settings[i], self._settings[j])
        ratio = contrast.limits(coverage).of_pair(ODDS_RATIO, both, coverage)
        statistic, distribution = contrast.likelihood_ratio(), ChiSquared(1)
        return PairFigures(
            center1=first.value,
            center2=second.value,
            difference=difference,
            statistic=statistic,
            distribution=distribution,
            log_pvalue=distribution.logsf(statistic),
            notes=ratio.notes,
            interval=coverage.around(difference, error, min(both.sizes), lowest=-1.0),
            ratio=ratio,
        )


@dataclass(frozen=True)
class LogisticModelResult(DesignResult):
    """The result of `logistic_model`. Its statistic, df and p are those of the first factor.

    It also has the fields of every `Result`, in which the groups are the first factor's levels, and
    `n` counts the cases or the trials. It keeps the data, from which its methods work.

    Attributes:
        terms: A `LogisticTerm` for each factor, each interaction, each block and each covariate.
        success: The outcome that was counted as success, as text. It is empty with `trials`.
    """

    terms: tuple[LogisticTerm, ...]
    success: str
    _rows: Observations = field(repr=False, compare=False)

    _short_name = "logistic regression"

    @cached_property
    def _model(self) -> LogisticModel:
        return LogisticModel(self._rows)

    def _means_of(self, factor: int, at: Levels) -> _MarginalProportions:
        return _MarginalProportions(self._model, factor, at)

    def _body(self) -> list[Block]:
        return [_table(self.terms)]


@cites(MCCULLAGH_NELDER_1989, FOX_WEISBERG_2019, HOLM_1979)
def logistic_model(
    outcomes: Iterable[Any],
    factors: NamedColumns,
    *,
    blocks: NamedColumns | None = None,
    covariates: NamedColumns | None = None,
    trials: Iterable[Any] | None = None,
    success: Any = None,
) -> LogisticModelResult:
    """Test the effects of up to three factors on a binary outcome, by logistic regression.

    Each term has a likelihood-ratio test of Type II. The cases must be independent.

    The result's `marginal_means` are adjusted proportions: the mean fitted probability of all
    cases, with the factor set to one level. `pairwise` gives their differences, and each pair's
    `ratio` is its odds ratio, with a profile-likelihood interval. If a group has only one outcome,
    the odds ratio is 0 or infinite. For many small blocks, use `cochran_mantel_haenszel`.

    Args:
        outcomes: A column of two values, with an entry for each case. With `trials`, a column of
            counts of successes.
        factors: One to three columns of labels, by their names. All their interactions are fitted.
        blocks: Columns of labels to adjust for without interactions, by their names.
        covariates: Columns of numbers to adjust for, by their names. Each must have been measured
            before the treatment, and is taken to be linear in the log odds.
        trials: The number of cases in each row. Counts are never expanded.
        success: The outcome that counts as success. By default it is the higher of two numbers,
            booleans or levels, or else the first.

    Returns:
        A `LogisticModelResult`.

    >>> cured, arm, age = [12, 9, 5, 8, 4, 2], [*"aaabbb"], [40, 55, 70] * 2
    >>> result = logistic_model(cured, {"arm": arm}, covariates={"age": age}, trials=[20] * 6)
    >>> round(result.pvalue, 3), round(result.pairwise("arm").pair("a", "b").difference, 2)
    (0.015, 0.2)
    """
    rows = read_binary_rows(outcomes, factors, blocks, covariates, trials=trials, success=success)
    return logistic_result(rows)


def logistic_result(rows: Observations) -> LogisticModelResult:
    model, groups, terms = LogisticModel(rows), pooled_groups(rows), []
    for effect in model.terms[1:]:
        statistic, df = model.likelihood_ratio(effect), model.design.df_of(effect)
        log_p = ChiSquared(df).logsf(statistic) + 0.0
        terms.append(
            LogisticTerm(model.design.name_of(effect), df, statistic, math.exp(log_p), log_p)
        )
    options = "likelihood-ratio tests" + (f"; yes: {rows.success}" if rows.success else "")
    first, notes = terms[0], tuple(_cautions(model, groups))
    result = LogisticModelResult(
        **outcome(
            f"Logistic regression ({options})", groups, first.statistic, first._distribution, notes
        ),
        terms=tuple(terms),
        success=rows.success,
        _rows=rows,
    )
    vars(result)["_model"] = model  # so that the pairs need not fit it again
    return result


def _cautions(model: LogisticModel, groups: Dataset) -> Iterator[str]:
    successes, parameters = sum(model.likelihood.successes), model.n_parameters
    rarer = min(successes, groups.n - successes)
    if not rarer:
        yield NO_VARIATION
        return
    if rarer < _FEWEST_FOR_EACH_PARAMETER * parameters:
        yield _FEW_EVENTS.format(rarer, _FEWEST_FOR_EACH_PARAMETER, parameters)
    else:
        expected = [n * rarer / groups.n for n in groups.sizes]
        noun = "successes" if rarer == successes else "failures"
        yield from few_expected_notes(groups.labels, expected, noun)
    if constant := [label for label, seen in zip(groups.labels, groups.samples) if len(seen) == 1]:
        yield _ONE_OUTCOME.format(quoted_list(constant))
    yield from overdispersion_notes(model.rows, model.fitted_proportions(), parameters)
