"""`compare_table`: from a table and its design to the report that fits them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..combinations import without_effect
from ..procedures.means.repeated_measures import Correction
from ..results.references import YANG_DALTON_2012, cites
from ..spec import DECLARATIONS, spec_of
from .analyses import analysed, check_spec
from .datasets import datasets_from
from .plans import Method


@cites(YANG_DALTON_2012)
def compare_table(
    source: Any,
    *,
    group: Any = None,
    value: Any = None,
    factors: Iterable[Any] = (),
    blocks: Iterable[Any] = (),
    covariates: Iterable[Any] = (),
    subject: Any = None,
    matched: bool = False,
    cluster: Any = None,
    method: Method | None = None,
    control: Any = None,
    alpha: float = 0.05,
    correction: Correction | None = None,
    **options: Any,
) -> Any:
    """Read a table and analyse it as its design says, as the command does.

    Args:
        source: Any source of `read_groups`.
        group: The column of the factor of interest.
        value: The column of the outcome.
        factors: The columns of one or two further factors, which may interact with the first.
        blocks: Columns of blocks, which are adjusted for without interactions. A list among them
            names one kind of block together, as in [["rep", "block"]].
        covariates: Columns of numbers to adjust for, which were measured before the treatment.
        subject: The column that names what was measured repeatedly, or a list of columns that do
            so together.
        matched: Whether each row of a wide table is a subject. `subject` implies it.
        cluster: The column whose labels make rows or subjects dependent, such as a litter; or a
            list of columns that do so together. Beside a factor, block or covariate, clusters get
            `mixed_model`.
        method: What to compare, as for `compare`. Successes and trials are proportions. Percent
            changes take "means", "geometric", "ranks" or "proportions".
        control: The label of a group to compare every other group with, in place of all pairs.
        alpha: The significance level. Confidence intervals are at 1 − alpha.
        correction: For repeated measures, as in `factorial_anova`: by default Greenhouse-Geisser.
        options: Any other option of `read_many`, such as `where`, `levels` or `by`; or another
            flag of the command: `relative`, `quantile`, `fail_above`, `fail_below`, `fail_worse`,
            `adjust`, `test`, `posthoc`, `trim`, `resamples`, `seed`, `success`, `counts`, `wide`,
            `event`, `medians` or `footer`. `tests=False` only describes the groups. A threshold is
            a proportion, such as 0.03 for 3%. `mixed=True` fits `mixed_model`, which keeps the
            subjects who missed a visit.

    Returns:
        A `Report`. For several data sets, as with `by` or `outcomes`, a `ReportSet`. With
        `relative`, a quantile or a threshold, a `ChangeTable`. With `tests=False`, a
        `BaselineTable`.

    >>> trial = {"variety": [*"aaabbb"], "field": [*"xyzxyz"], "yield": [3, 5, 9, 5, 8, 11]}
    >>> report = compare_table(trial, group="variety", value="yield", blocks=["field"])
    >>> round(report.omnibus.pvalue, 4)
    0.0198
    """
    arguments = {**locals(), **options}
    for name in options.keys() - DECLARATIONS.keys():
        raise TypeError(f"compare_table() got an unexpected keyword argument {name!r}")
    spec = spec_of(arguments)
    check_spec(spec)
    notes: list[str] = [*without_effect(spec.given, DECLARATIONS).values()]
    return analysed(datasets_from(source, spec, notes), spec)
