"""The `Spec`: every role and option of an analysis, each declared once.

The flags of the command, the keywords of the readers and of `compare_table`, and the commands that
are suggested all come from these declarations.
"""

# Each default is a `field`, which ruff cannot see through `_option`.
# ruff: noqa: RUF009
from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from itertools import chain
from typing import Any, NamedTuple, get_args

from . import option_types as types
from .data.validation.options import Missing
from .errors import StatsError, quoted
from .option_types import Condition, OptionType, each_column
from .procedures.means.repeated_measures import Correction
from .procedures.posthoc.adjust import Adjustment

# The roles whose entries say where a row belongs. Each holds a tuple of names.
KEY_ROLES = (
    "subject",
    "average_by",
    "factors",
    "blocks",
    "covariates",
    "cluster",
    "by",
    "event",
    "frequency",
)
THRESHOLDS = ("fail_above", "fail_below", "fail_worse")
CHANGES = ("relative", "quantile", *THRESHOLDS)
MATCHED = ("subject", "matched")
WORD_OPTIONS = ("levels", "success")  # which turn words into scores
COUNTED = ("successes", "trials", "failures")
MODEL_TERMS = ("factors", "blocks", "covariates")
# What the second of the summaries holds, by the prefix before its column's name.
VARIANCE, STANDARD_ERROR = "variance=", "se="
SPREAD_NAMES = {"": "standard deviation", VARIANCE: "variance", STANDARD_ERROR: "standard error"}

# The sections of the help.
WHERE = "where the groups are (found from the file if not given)"
ROWS = "which cells and rows"
REPEATS = "if the same subjects were measured each time"
ADJUSTING = "what else to adjust for"
VALUES = "if the values are words, counts, summaries or censored times"
COMPARING = "what to compare"
MANY = "many comparisons"
PERCENT = "percent changes"
PROCEDURES = "other procedures"
FORMAT = "file format (found from the file if not given)"

Given = Mapping[str, Any]


class Effect(NamedTuple):
    """When an option has an effect, and the reason that a note gives otherwise."""

    holds: Callable[[Given], object]
    reason: str


class Declaration(NamedTuple):
    """`usage` is the flag with the name of its value. Its `rivals` can never go with it."""

    section: str
    usage: str
    type: OptionType
    help: str
    default: Any = None
    effect: Effect | None = None
    needs: tuple[str, ...] = ()
    rivals: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return self.usage.partition(" ")[0]


def _option(
    section: str, usage: str, type: OptionType, help: str, default: Any = None, **relations: Any
) -> Any:
    declaration = Declaration(section, usage, type, help, default, **relations)
    return field(default=default, metadata={"declaration": declaration})


def _switch(section: str, flag: str, help: str, **relations: Any) -> Any:
    return _option(section, flag, types.SWITCH, help, False, **relations)


def _resamples(given: Given) -> bool:
    methods = (str(given.get(role)).lower().partition(":")[2] for role in ("test", "posthoc"))
    return not {"permutation", "bootstrap"}.isdisjoint(methods)


_IF_RESAMPLING = Effect(_resamples, "no permutation or bootstrap test was named")
_IF_MATCHED = Effect(lambda given: given.keys() & MATCHED, "nothing was measured repeatedly")
_IF_TESTED = Effect(lambda given: "tests" not in given, "nothing was tested")
_UNLESS_COLUMNS = Effect(
    lambda given: "columns" not in given, "only the columns that are named are groups"
)


class RowLimit:
    """Makes a trial reading stop after the first rows, and remembers whether more followed."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.was_reached = False


@dataclass(frozen=True)
class Spec:
    """What the user has said. A role or format that is None is found from the table."""

    group: Any = _option(
        WHERE, "--group COL", types.ANY, "the column that says which group each row is in"
    )
    value: Any = _option(WHERE, "--value COL", types.ANY, "the column of the outcome")
    wide: bool = _switch(WHERE, "--wide", "each column is a group", effect=_UNLESS_COLUMNS)
    columns: tuple[Any, ...] | None = _option(
        WHERE, "--columns A,B", types.COLUMNS, "these columns are the groups, in this order"
    )
    rows: bool = _switch(WHERE, "--rows", "each row is a group, named in its first cell")
    sheets: tuple[str, ...] | None = _option(
        WHERE, "--sheets A,B", types.SHEETS, "each of these sheets is a group", rivals=("sheet",)
    )

    as_is: bool = _switch(ROWS, "--as-is", "take every row, column and value as data")
    cell_range: str | None = _option(
        ROWS,
        "--range B2:E9",
        types.text('text such as "B2:E9"'),
        "read only these cells; B2:E runs to the last row",
    )
    where: tuple[Condition, ...] = _option(
        ROWS, "--where COL=A,B", types.CONDITIONS, "keep only the rows with one of these values", ()
    )
    exclude: tuple[Condition, ...] = _option(
        ROWS, "--exclude COL=A,B", types.CONDITIONS, "drop the rows with one of these values", ()
    )
    categories: Any = _option(
        ROWS, "--order A,B,C", types.LABELS, "keep only these groups, in this order"
    )

    average_by: tuple[Any, ...] = _option(
        REPEATS,
        "--average-by COL",
        types.ONE_COLUMN,
        "average the replicates that share this column's value",
        (),
    )
    matched: bool = _switch(REPEATS, "--paired", "each row is a subject")
    subject: tuple[Any, ...] = _option(
        REPEATS,
        "--subject A,B",
        types.COLUMNS_TOGETHER,
        "the column that names who was measured repeatedly; A,B uses both",
        (),
    )
    mixed: bool = _switch(
        REPEATS,
        "--mixed",
        "a mixed model, which keeps subjects who missed a visit; also with --cluster",
        needs=("subject", "matched", "cluster"),
    )
    correction: Correction | None = _option(
        REPEATS,
        "--correction C",
        types.one_of(Correction),
        "the correction for sphericity: greenhouse-geisser (the default), huynh-feldt or none",
        effect=_IF_MATCHED,
        rivals=("test",),  # which takes its correction after a colon
    )

    factors: tuple[Any, ...] = _option(
        ADJUSTING,
        "--factor COL",
        types.REPEATED_COLUMN,
        "a further factor, with its interactions; give it once or twice",
        (),
    )
    blocks: tuple[Any, ...] = _option(
        ADJUSTING,
        "--block A,B",
        types.BLOCKS,
        "adjust for blocks, such as sites; A,B names each block by both columns",
        (),
    )
    covariates: tuple[Any, ...] = _option(
        ADJUSTING,
        "--covariate A,B",
        types.COLUMNS_OR_NONE,
        "adjust for these numbers, which were measured before the treatment",
        (),
    )
    cluster: tuple[Any, ...] = _option(
        ADJUSTING,
        "--cluster A,B",
        types.COLUMNS_TOGETHER,
        "rows that share these values, such as a litter, are not independent",
        (),
    )

    levels: Any = _option(
        VALUES,
        "--levels A,B,C",
        types.LEVELS,
        "ordinal data, lowest first; or scores, as in A=0,B=0.5",
    )
    success: Any = _option(
        VALUES,
        "--success WORD",
        types.ANY,
        "the outcome is binary, and this value is the success",
        rivals=("levels",),
    )
    counts: bool = _switch(VALUES, "--counts", "a row for each group, a column for each outcome")
    successes: Any = _option(
        VALUES, "--successes COL", types.ANY, "the column that counts the successes"
    )
    trials: Any = _option(VALUES, "--trials COL", types.ANY, "the column that counts all trials")
    failures: Any = _option(
        VALUES,
        "--failures COL",
        types.ANY,
        "the column that counts the failures, in place of --trials",
        rivals=("trials",),
    )
    frequency: tuple[Any, ...] = _option(
        VALUES, "--frequency COL", types.ONE_COLUMN, "each row stands for this many cases", ()
    )
    event: tuple[Any, ...] = _option(
        VALUES,
        "--event COL",
        types.ONE_COLUMN,
        "the values are times; COL is 1 (or COL=VALUE) for an event, 0 if censored",
        (),
    )
    summaries: tuple[Any, ...] | None = _option(
        VALUES,
        "--summaries MEAN,SD,N",
        types.WORDS,
        "a row for each group; SD may be se=COL or variance=COL",
    )

    method: Any = _option(
        COMPARING,
        "--method M",
        types.METHOD,
        "what to compare: means (the default), geometric, ranks or proportions. Independent groups "
        "also take trimmed, fisher (equal variances) or welch",
    )
    control: Any = _option(
        COMPARING, "--control LABEL", types.ANY, "compare every other group with this one"
    )
    alpha: float = _option(
        COMPARING, "--alpha A", types.ALPHA, "the significance level; default: 0.05", 0.05
    )

    by: tuple[Any, ...] = _option(
        MANY,
        "--by COL",
        types.COLUMNS,
        "run a separate comparison for each value of this column",
        (),
    )
    outcomes: tuple[Any, ...] = _option(
        MANY, "--outcomes A,B", types.COLUMNS, "compare each of these columns, or of FIRST:LAST", ()
    )
    categorical: tuple[Any, ...] = _option(
        MANY, "--categorical A,B", types.COLUMNS, "these outcomes are codes of categories", ()
    )
    medians: tuple[Any, ...] = _option(
        MANY,
        "--medians A,B",
        types.COLUMNS,
        "give these outcomes as medians with quartiles, and compare them by ranks",
        (),
        needs=("outcomes",),
    )
    tests: bool = _option(
        MANY,
        "--no-tests",
        types.OFF_SWITCH,
        "only describe the groups, with a column for all cases and standardised differences",
        True,
    )

    relative: bool = _switch(PERCENT, "--relative", "give the percent change from the control")
    quantile: float | None = _option(
        PERCENT, "--quantile Q", types.QUANTILE, "compare this quantile, such as 0.99 for p99"
    )
    fail_above: float | None = _option(
        PERCENT,
        "--fail-above 3%",
        types.proportion_under(),
        "exit with 3 if the values rise by more than this",
    )
    fail_below: float | None = _option(
        PERCENT,
        "--fail-below 3%",
        types.proportion_under(1),
        "exit with 3 if the values fall by more than this",
    )
    fail_worse: float | None = _option(
        PERCENT,
        "--fail-worse 3%",
        types.proportion_under(),
        "exit with 3 if a time or size rises, or a throughput falls, by more than this",
        rivals=("fail_above", "fail_below"),
    )

    test: str | None = _option(
        PROCEDURES, "--test NAME", types.PROCEDURE, "another omnibus test, as NAME or NAME:METHOD"
    )
    posthoc: str | None = _option(
        PROCEDURES,
        "--posthoc NAME",
        types.PROCEDURE,
        "another pairwise procedure, as NAME or NAME:METHOD",
    )
    trim: float | None = _option(
        PROCEDURES,
        "--trim P",
        types.TRIM,
        "cut this proportion from each end, such as 0.1, and compare means",
    )
    adjust: Adjustment | None = _option(
        PROCEDURES,
        "--adjust M",
        types.one_of(Adjustment),
        ", ".join(get_args(Adjustment)),
        effect=_IF_TESTED,
    )
    resamples: int = _option(
        PROCEDURES,
        "--resamples N",
        types.COUNT,
        "how many resamples a permutation or bootstrap test draws; default: 9999",
        9999,
        effect=_IF_RESAMPLING,
    )
    seed: int = _option(
        PROCEDURES,
        "--seed N",
        types.COUNT,
        "the random seed of a permutation or bootstrap test; default: 0",
        0,
        effect=_IF_RESAMPLING,
    )

    sheet: str | None = _option(FORMAT, "--sheet NAME", types.SHEET, "the sheet of a workbook")
    decimal: str | None = _option(
        FORMAT, "--decimal MARK", types.DECIMAL_MARK, "the decimal mark: . or ,"
    )
    delimiter: str | None = _option(
        FORMAT,
        "--delimiter CHAR",
        types.DELIMITER,
        "what separates the cells: one character, tab, or space",
    )
    encoding: str | None = _option(
        FORMAT, "--encoding NAME", types.ENCODING, "such as utf-8, cp1250 or shift_jis"
    )
    header: int | None = _option(
        FORMAT, "--header LINE", types.LINE_NUMBER, "the header's line number, or 0 for none"
    )
    footer: int = _option(FORMAT, "--footer N", types.COUNT, "leave out the last N rows", 0)
    missing_values: tuple[Any, ...] = _option(
        FORMAT,
        "--missing A,B",
        types.WORDS,
        "further words or numbers that mark a missing value",
        (),
    )
    missing: Missing = _option(FORMAT, "", types.one_of(Missing), "only in Python", "drop")

    # These come from the entry point, and not from the user.
    by_flags: bool = False
    only_reads: bool = False
    event_codes: tuple[str, ...] = ()  # which the reader splits off `event`, given the header
    progress: Callable[[int, int], object] | None = None
    remedy_runs: Callable[[Mapping[str, Any]], bool] | None = None  # tries it on the first rows
    row_limit: RowLimit | None = None

    @property
    def given(self) -> dict[str, Any]:
        return given_among(vars(self), DECLARATIONS)

    @property
    def keys(self) -> dict[str, tuple[Any, ...]]:
        return {role: each_column(names) for role in KEY_ROLES if (names := getattr(self, role))}

    @property
    def block_names(self) -> list[Any]:
        return [",".join(map(str, b)) if isinstance(b, list) else b for b in self.blocks]

    @property
    def crossed(self) -> tuple[Any, ...]:
        """The names of the factors and blocks that divide each group into cells."""
        return (*self.factors, *self.block_names)

    @property
    def needs_a_model(self) -> bool:
        return bool(self.crossed or self.covariates or self.mixed)

    @property
    def adjusts_proportions(self) -> bool:
        names_a_success = self.success is not None or self.successes is not None
        is_binary = names_a_success or self.method == "proportions"
        return is_binary and self.needs_a_model and not self.only_reads

    @property
    def is_two_way(self) -> bool:
        """Whether groups whose labels are pairs say all, as they do to `two_way_anova`."""
        has_more = self.covariates or self.matched or self.cluster or self.event
        return len(self.crossed) == 1 and not (has_more or self.adjusts_proportions)

    @property
    def asks_for_changes(self) -> bool:
        thresholds = self.fail_above, self.fail_below, self.fail_worse
        return bool(self.relative or self.quantile) or thresholds != (None, None, None)

    @property
    def can_have_categories(self) -> bool:
        """An outcome without an order needs independent groups, and a word for each case."""
        has_further_roles = self.matched or self.keys.keys() - {"by", "frequency"}
        return not (has_further_roles or self.counts or self.aggregates or self.asks_for_changes)

    @property
    def takes_words(self) -> bool:
        """Whether a column of words is read as categories, without being named as such."""
        may_be_words = self.can_have_categories or self.adjusts_proportions
        return (self.method == "proportions" or not self.tests) and may_be_words and not self.levels

    @property
    def has_mixed_outcomes(self) -> bool:
        """Whether each column of `outcomes` has its own type."""
        return bool(self.outcomes) and self.can_have_categories

    @property
    def spread_prefix(self) -> str:
        """The key in `SPREAD_NAMES` of the second of the summaries."""
        name = str(self.summaries[1]) if self.summaries and self.summaries[1:] else ""
        return max(filter(name.startswith, SPREAD_NAMES))

    @property
    def aggregates(self) -> tuple[Any, ...]:
        """The columns that describe a whole group in each row, if any were named."""
        if self.summaries and self.spread_prefix:
            mean, spread, *size = self.summaries
            return (mean, spread.removeprefix(self.spread_prefix), *size)
        if self.successes is None:
            return self.summaries or ()
        return self.successes, self.trials if self.failures is None else self.failures

    @property
    def layout_names(self) -> list[Any]:
        """The columns that were named as holding the labels or the values."""
        names = [self.group, self.value, *(self.columns or ()), *self.outcomes]
        return [name for name in (*names, *self.aggregates) if name is not None]

    @property
    def column_names(self) -> list[Any]:
        """All columns that were named."""
        filtered = [name for name, _ in (*self.where, *self.exclude)]
        return [*self.layout_names, *chain(*self.keys.values()), *filtered]


DECLARATIONS: dict[str, Declaration] = {
    option.name: option.metadata["declaration"] for option in fields(Spec) if option.metadata
}


def options_in(*sections: str) -> list[str]:
    return [name for name, declared in DECLARATIONS.items() if declared.section in sections]


def given_among(values: Given, declarations: Mapping[str, Declaration]) -> dict[str, Any]:
    """Return the options that are not at their defaults, in the order of their declarations."""
    given = {
        name: value
        for name, declared in declarations.items()
        if (value := values.get(name)) is not None
        and (declared.default is None or value != declared.default)
    }
    if "subject" in given:  # which implies it
        given.pop("matched", None)
    return given


def spec_of(arguments: Given) -> Spec:
    """Check the options among these arguments, and copy those that could be read only once."""
    options = {name: arguments[name] for name in DECLARATIONS if name in arguments}
    if isinstance(pair := options.get("group"), list):
        if len(pair) not in (1, 2):
            raise StatsError(f"group must name one column, or two factors; got {quoted(pair)}.")
        options.update(group=pair[0], factors=[*pair[1:], *(options.get("factors") or ())])
    checked = {
        name: DECLARATIONS[name].type.checked(value, name)
        for name, value in options.items()
        if value is not None or DECLARATIONS[name].default not in (None, ())
    }
    return Spec(**{**checked, "matched": checked.get("matched", False) or "subject" in checked})
