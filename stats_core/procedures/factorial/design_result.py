"""What the results of the models of a design share: marginal means and their pairs."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from ...data.dataset import Dataset
from ...data.observations import Observations
from ...data.validation.options import checked_confidence, position_of
from ...errors import StatsError, quoted
from ...results.base import Outcome, outcome
from ...results.estimate import Estimate
from ..posthoc.result import PosthocResult
from .least_squares import Levels
from .marginal_means import MarginalMeans
from .terms import TermTable

NamedColumns = Mapping[Any, Iterable[Any]]


class FactorMeans(Protocol):
    """The marginal means of one factor."""

    def estimates(
        self, confidence: float | None, notes: tuple[str, ...] = ()
    ) -> list[Estimate]: ...

    def pairs(
        self, control: Any, confidence: float | None, notes: tuple[str, ...] = ()
    ) -> PosthocResult: ...


class DesignResult(TermTable):
    """A result that keeps its data, so that it can give the means of any factor."""

    _rows: Observations

    @property
    @abstractmethod
    def _model(self) -> Any: ...

    def __getstate__(self) -> dict[str, Any]:
        """A fit is large, and the rows give it again."""
        return {name: value for name, value in vars(self).items() if name != "_model"}

    def marginal_means(
        self, factor: Any, *, at: Mapping[Any, Any] | None = None, confidence: float | None = 0.95
    ) -> dict[Any, Estimate]:
        """Estimate the mean at each level of a factor.

        It is the unweighted mean of the level's fitted values over the other factors and the
        blocks, at the covariates' means. After `factorial_anova`, a within-subject factor's means
        are not adjusted for blocks.

        After `logistic_model` it is an adjusted proportion: the mean fitted probability of all
        cases, with the factor set to that level.

        Args:
            factor: The factor's name.
            at: Other factors to fix, as a mapping of name to level.
            confidence: The level of each confidence interval, or None to skip them.

        Returns:
            A dict of level to `Estimate`.
        """
        confidence = checked_confidence(confidence)
        estimates = self._means(factor, at).estimates(confidence, self.notes)
        return {estimate.labels[0]: estimate for estimate in estimates}

    def pairwise(
        self,
        factor: Any,
        *,
        at: Mapping[Any, Any] | None = None,
        control: Any = None,
        confidence: float | None = 0.95,
    ) -> PosthocResult:
        """Test the pairs of a factor's marginal means.

        The tests are those of `pairwise_marginal_means`, with the errors of this model. A
        within-subject factor gets t tests, with Holm's adjustment and Bonferroni's intervals.

        After `logistic_model`, a pair's `ratio` is the odds ratio, which weighs the levels of the
        other factors equally. Its test is the likelihood ratio, adjusted by Holm's method.

        Args:
            factor: The factor's name.
            at: Other factors to fix, as a mapping of name to level. That gives simple effects.
            control: A level to compare every other level with, in place of all pairs.
            confidence: The level of the simultaneous confidence intervals, or None to skip them.

        Returns:
            A `PosthocResult` whose labels are the levels.
        """
        confidence = checked_confidence(confidence)
        return self._means(factor, at).pairs(control, confidence, self.notes)

    def _means(self, factor: Any, at: Mapping[Any, Any] | None) -> FactorMeans:
        if not (at is None or isinstance(at, Mapping)):
            raise StatsError(f"at must map other factors to their levels; got {quoted(at)}.")
        position, fixed = self._position_of(factor), {}
        for name, level in (at or {}).items():
            other = self._position_of(name)
            if other == position:
                raise StatsError(f"at fixes other factors, and {quoted(name)} is the one compared.")
            fixed[other] = position_of(level, self._rows.factors[other].levels)
        return self._means_of(position, fixed)

    def _means_of(self, factor: int, at: Levels) -> FactorMeans:
        return MarginalMeans(self._model, factor, at)

    def _position_of(self, name: Any) -> int:
        names = [factor.name for factor in self._rows.factors]
        if name not in names:
            raise StatsError(f"There is no factor {quoted(name)}. Choose among {quoted(names)}.")
        return names.index(name)

    def _subject_of(self, position: int) -> str:
        name, factors = self.terms[position].name, len(self._rows.factors)
        if position < factors:
            return f"main effect of {name}"
        adjustment = position - (2**factors - 1)
        if not 0 <= adjustment < len(self._rows.adjustments):
            return f"{name} interaction"
        return f"effect of {name}" if adjustment < len(self._rows.blocks) else f"covariate {name}"


def outcome_of_first_factor(
    test: str, rows: Observations, term: Any, notes: tuple[str, ...]
) -> Outcome:
    """The factor's levels are the groups. As in matched data, n counts the cases."""
    levels = rows.factors[0].levels
    cases = Dataset(levels, (rows.n_cases,) * len(levels), (), notes=rows.notes, is_matched=True)
    return outcome(
        test, cases, term.statistic, term._distribution, notes, log_pvalue=term.log_pvalue
    )
