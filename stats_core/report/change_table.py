"""The table of percent changes: its rows, its verdict, and its forest plot."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from .._migrations import restore_change, restore_change_table
from ..data.measures import Better, Measure
from ..data.samples import counted
from ..data.units import fitting_unit, seconds_in
from ..plain.base import complement
from ..procedures.posthoc.adjust import ADJUSTMENT_SOURCES, adjusted_text
from ..procedures.power.runs import runs_to_decide
from ..procedures.ratios.base import reciprocal
from ..procedures.ratios.geometric import name_of_test
from ..procedures.ratios.ratio_test import RatioMethod
from ..results.cells import APA, BRIEF, Changed, P, table_of_rows
from ..results.declaration import Sampling
from ..results.estimate import IntervalOrNone
from ..results.formatting import (
    change_text,
    in_a_list,
    p_statement,
    percent_text,
    percentile_text,
    rounded_text,
)
from ..results.paper import (
    MOST_IN_SENTENCES,
    Paragraph,
    apa_interval,
    apa_p,
    counted_in_words,
    in_text,
    number_word,
    run_together,
)
from ..results.plain_data import interval_columns
from ..results.pvalue import is_significant, log_or_minus_inf
from ..results.references import (
    BELL_MCCAFFREY_2002,
    BLAND_ALTMAN_1996,
    FIELLER_1954,
    HODGES_LEHMANN_1963,
    KOOPMAN_1984,
    OWEN_2001,
)
from ..results.rendering import Answer, Block, Folded, Printable, Table, as_markdown
from .names import listed, name_text
from .page import Page, Panel, Paper
from .paper import adjustment_clause
from .records import Tables
from .setting import Setting, Wording
from .svg import GREY, INK, RED, Canvas, ChangeAxis, Rows
from .thresholds import TOO_NOISY, Gate, Verdict
from .wording import group_in_words

_MOST_NAMED = 5
_MOST_UNFOLDED = 8  # unchanged rows
_MOST_DRAWN, _ROW_HEIGHT = 40, 22
_VERDICTS_IN_A_PAPER = {
    "regression": "a regression",
    "within": "within the threshold",
    "inconclusive": "inconclusive",
}
# For each method: its center, its ratio, and its source.
_MEASURES = {
    "means": ("mean", "the ratio of the means, by Fieller's method", FIELLER_1954),
    "geometric": ("geometric mean", "the ratio of the geometric means", BLAND_ALTMAN_1996),
    "ranks": (
        "median",
        "the median of all ratios of two values, with a rank test",
        HODGES_LEHMANN_1963,
    ),
    "proportions": ("rate", "the ratio of the rates", KOOPMAN_1984),
    "quantile": ("{q}", "the ratio of the {q}s, by empirical likelihood", OWEN_2001),
}
_BY_PROCESS = (
    "median {q}",
    "the median of all ratios of two processes' {q}s, with a rank test",
    HODGES_LEHMANN_1963,
)


@dataclass(frozen=True)
class Change(Printable):
    """One group against the control, in one data set.

    Attributes:
        name: The name of the data set, or None for a lone one.
        label, control: The labels of the group and of the control.
        n, n_control: Their sizes.
        center, center_control: Their means, geometric means, medians, proportions or quantiles.
        ratio: The group over the control. By ranks it is not quite the ratio of the centers.
        interval: Its confidence interval, at 1 − alpha by itself.
        pvalue: The two-sided p-value for a ratio of 1.
        pvalue_adjusted: That p-value, adjusted over all rows.
        regression: Whether the row fails the gate.
        unit: The unit of the centers, where a benchmark tool gave one.
        verdict: "regression" if the ratio is significantly beyond a threshold, after adjustment;
            "within" if it is significantly on the safe side of each; otherwise "inconclusive".
            None without a threshold.
        reason: For an inconclusive row, a sentence on why it is not within; otherwise None.
        n_lost, n_lost_control: How many values of each side were missing, or were runs that failed.
    """

    name: Any
    label: Any
    control: Any
    n: int
    n_control: int
    center: float
    center_control: float
    ratio: float
    interval: IntervalOrNone
    pvalue: float
    pvalue_adjusted: float
    regression: bool
    unit: str
    verdict: Verdict | None = None
    _measure: Measure = field(default="", repr=False)
    reason: str | None = None
    n_lost: int = 0
    n_lost_control: int = 0
    _better: Better = field(default="", repr=False)
    _is_direction_certain: bool = field(default=True, repr=False)

    __setstate__ = restore_change

    def _blocks(self) -> list[Block]:
        prefix = "" if self.name is None else f"{name_text(self.name)}: "
        change, interval, adjusted = self._estimate_cells()
        p = p_statement(adjusted.log)
        verdict = f", {self.verdict}" if self.verdict else ""
        return [f"{prefix}{self.label} against {self.control}: {change} {interval}, {p}{verdict}"]

    def _estimate_cells(self) -> tuple[Changed, Changed, P]:
        return Changed(self.ratio), Changed(self.interval), P.of(self.pvalue_adjusted)

    def _direction(self) -> str:
        if seconds_in(self.unit):
            return "slower" if self.ratio > 1 else "faster"
        return "higher" if self.ratio > 1 else "lower"


@dataclass(frozen=True)
class ChangeTable(Page):
    """What `compare_changes` found.

    Attributes:
        rows: A `Change` for each group but the control, in each data set.
        regressions: The rows that fail the gate.
        geometric_means: For each label, the geometric mean of its ratios. Beside other measures, a
            throughput enters as its reciprocal. Empty if the rows are different outcomes.
        notes: Sentences on what was left out, and on reasons for caution.
        method: What was compared.
        alpha: The significance level.
        adjust: How the p-values were adjusted.
        fail_above, fail_below, fail_worse: The thresholds of the gate, or None.
        source: A sentence on where a reader found the data, or None.
        design: "independent" or "matched".
        left_out: The names of the data sets that the control has, and that could not be compared.
            Where only one of several groups is affected, its label follows, as in "parse / new".
            If a benchmark tool reported only other failures, those are named: "failed runs of new".
        q: The quantile that was compared, or None.
        n_clusters: How many clusters the cases come in, at most in one data set; or None.
        unused: The names of the columns of the table that had no role.
    """

    rows: tuple[Change, ...]
    regressions: tuple[Change, ...]
    geometric_means: dict[Any, float]
    notes: tuple[str, ...]
    method: RatioMethod
    alpha: float
    adjust: str
    fail_above: float | None
    fail_below: float | None
    source: str | None
    design: Sampling
    _setting: Setting = field(repr=False)
    _without_control: int = field(repr=False)  # how many data sets lack it
    fail_worse: float | None = None
    left_out: tuple[Any, ...] = ()
    q: float | None = None
    n_clusters: int | None = None
    _by_process: bool = field(default=False, repr=False)  # where there are enough, for a quantile
    # Of matched proportions, which releases up to 0.4.0 compared by Fieller's method.
    _source_for_pairs: str = field(default=FIELLER_1954, repr=False)
    unused: tuple[Any, ...] = ()

    __setstate__ = restore_change_table

    @property
    def _gate(self) -> Gate:
        return Gate(self.fail_above, self.fail_below, self.fail_worse)

    @property
    def _measure(self) -> tuple[str, str, list[str]]:
        """The name of the center, what the ratio is, and its sources."""
        center, measure, source = _BY_PROCESS if self._by_process else _MEASURES[self.method]
        if self.n_clusters:
            measure += f", adjusted for {counted(self.n_clusters, 'cluster')}"
            return center, measure, [BELL_MCCAFFREY_2002, FIELLER_1954]
        if self.method == "proportions" and self.design == "matched":
            source = self._source_for_pairs
        if self.method == "geometric":
            measure += f", by {name_of_test(is_matched=self.design == 'matched')}"
        q = self.q and percentile_text(self.q)
        return center.format(q=q), measure.format(q=q), [source]

    @property
    def _inconclusive(self) -> list[Change]:
        return [row for row in self.rows if row.verdict == "inconclusive"]

    @property
    def _is_undecided(self) -> bool:
        return bool(self._inconclusive or self.left_out)

    def to_records(self) -> list[dict[str, Any]]:
        """Return one flat dict for each row, ready for `csv.DictWriter` or a data frame."""
        records = [row.to_dict() for row in self.rows]
        for row, record in zip(self.rows, records):
            record.update(interval_columns(record.pop("interval")))
            if isinstance(row.name, tuple):
                record["name"] = name_text(row.name)
        return records

    def _tables(self) -> Tables:
        records = self.to_records()
        if any(row.name is not None for row in self.rows):
            records = [{"dataset": name_text(record["name"]), **record} for record in records]
        return {"changes": records}

    def to_markdown(self) -> str:
        """Return the table as GitHub's Markdown, with a long run of unchanged rows in a fold."""
        return as_markdown([*self._opening(), *self._details(folds=True), self._notes()])

    def _paper(self) -> Paper:
        _, measure, sources = self._measure
        adjustment = ADJUSTMENT_SOURCES[self.adjust] if len(self.rows) > 1 else ()
        methods = [f"Each change is {measure}{in_text(sources)}."]
        if len(self.rows) > 1:
            adjusted = adjustment_clause(
                self.adjust, counted_in_words(len(self.rows), "comparison")
            )
            methods.append(
                f"The p-values were {adjusted}. Each confidence interval holds by itself."
            )
        results = run_together([*self._paper_gate(), *self._paper_changes()])
        paper = Paper(results, methods, [*sources, *adjustment])
        if not self._gate.thresholds:
            return paper
        methods += ["Each p-value is for a change in either direction.", self._about_verdicts()]
        return paper._replace(methods=methods, tests="Tests against the threshold were one-sided")

    def _paper_gate(self) -> list[str]:
        if not self._gate.thresholds:
            return []
        counts = Counter(row.verdict for row in self.rows)
        tally = [
            f"{number_word(count)} {'was' if count == 1 else 'were'} {verdict}"
            for count, verdict in (
                (counts["regression"], "significantly beyond the threshold"),
                (counts["within"], "within the threshold"),
                (counts["inconclusive"], "inconclusive"),
                (len(self.left_out), "left out"),
            )
            if count
        ]
        total = len(self.rows) + len(self.left_out)
        threshold = f"The threshold was {self._gate.in_words()} {self._controls}."
        if total == 1:
            return [threshold]
        return [threshold, f"Of the {number_word(total)} changes, {in_a_list(tally)}."]

    def _paper_changes(self) -> list[Paragraph]:
        if len(self.rows) > MOST_IN_SENTENCES:
            return ["The table gives each change.", self._paper_table()]
        return list(map(self._paper_sentence, self.rows))

    def _paper_sentence(self, row: Change) -> str:
        figures = [change_text(row.ratio), apa_p(log_or_minus_inf(row.pvalue_adjusted))]
        figures += [apa_interval(row.interval, change_text)] if row.interval else []
        figures += [f"which is {_VERDICTS_IN_A_PAPER[row.verdict]}"] if row.verdict else []
        place = "" if row.name is None else f" in {name_text(row.name)}"
        center = self._measure[0]
        centers = self._center_texts([row.center_control, row.center], row.unit)
        control, group = (
            f"{self._in_words(label)} ({center} {text}, n = {n:,})"
            for label, text, n in zip((row.control, row.label), centers, (row.n_control, row.n))
        )
        return f"The change from {control} to {group}{place} was {', '.join(figures)}."

    def _paper_table(self) -> Table:
        header = [f"Against {self._controls}", "n", f"{self._measure[0].capitalize()}s", "Change"]
        header += [*self._estimate_header[1:], "Verdict"]
        rows = [
            [
                self._row_name(row),
                f"{row.n_control:,}, {row.n:,}",
                " to ".join(self._center_texts([row.center_control, row.center], row.unit)),
                *row._estimate_cells(),
                row.verdict,
            ]
            for row in self.rows
        ]
        return table_of_rows(header if self._gate.thresholds else header[:-1], rows, APA)

    @property
    def _differs(self) -> bool:
        return any(map(self._is_significant, self.rows))

    def _is_significant(self, row: Change) -> bool:
        return is_significant(row, self.alpha)

    def _row_name(self, row: Change) -> str:
        if row.name is None:
            return str(row.label)
        has_one_label = len(self._labels) == 1
        return name_text(row.name) if has_one_label else f"{name_text(row.name)} / {row.label}"

    @property
    def _labels(self) -> list[tuple[Any, Any]]:
        """Each label with its control."""
        return list(dict.fromkeys((row.label, row.control) for row in self.rows))

    def _opening(self) -> list[Block]:
        sentences = self._gate_sentences()
        # A one-sided test can find a regression where the two-sided one finds no change.
        if all(map(self._is_significant, self.regressions)):
            sentences.append(self._change_sentence())
        if self.left_out and not self._gate.thresholds:
            sentences.append(f"{len(self.left_out)} more could not be compared: see the notes.")
        if self._without_control:
            sentences.append(
                f"{self._without_control} more could not be compared, for lack of "
                f"{self._controls}: see the notes."
            )
        verdict, *rest = sentences
        return [
            Answer(verdict),
            *([" ".join(rest)] if rest else []),
            self._setting.unused_sentence,
            *self._setting.warning_blocks(),
        ]

    def _named(self, rows: Sequence[Change]) -> str:
        largest = sorted(rows, key=lambda row: -max(row.ratio, reciprocal(row.ratio)))[:_MOST_NAMED]
        more = f" and {len(rows) - _MOST_NAMED} more" if len(rows) > _MOST_NAMED else ""
        return (
            ", ".join(f"{self._row_name(row)} ({change_text(row.ratio)})" for row in largest) + more
        )

    def _gate_sentences(self) -> list[str]:
        """The first counts every verdict, and says "no regression" only where that was shown."""
        if not self._gate.thresholds:
            return []
        counts = Counter(row.verdict for row in self.rows)
        tally = (
            f"{counts['within']} within the threshold, {counts['inconclusive']} inconclusive"
            f"{self._runs_clause()}, and {len(self.left_out)} left out."
        )
        beyond = f"more than {self._gate.in_words()} {self._controls}"
        if self.regressions:
            sentences = [
                f"{counted(len(self.regressions), 'regression')}, {tally}",
                f"Significantly {beyond}: {self._named(self.regressions)}.",
            ]
        elif self._is_undecided:
            sentences = [
                f"Undecided: 0 regressions, {tally}",
                f"It has not been ruled out that something is {beyond}.",
            ]
        else:
            shown = f"At the {self.alpha:g} level, the data show that nothing is {beyond}."
            return [f"No regression: {tally}", shown, self._about_direction()]
        if self._inconclusive:
            sentences.append(f"Inconclusive: {self._named(self._inconclusive)}.")
        if names := [name for name in self.left_out if name is not None]:
            sentences.append(f"Left out: {listed(names, _MOST_NAMED)}; see the notes.")
        return [*sentences, self._about_direction()]

    def _about_direction(self) -> str:
        of_value = f" of {self._setting.value}" if self._setting.value else ""
        if self.fail_worse is None:
            changes = {"a rise": self.fail_above, "a fall": self.fail_below}
            failing = " or ".join(change for change, size in changes.items() if size is not None)
            return f"The gate fails on {failing}{of_value}."
        falling = [self._row_name(row) for row in self.rows if row._better == "higher"]
        worse = "fall" if falling else "rise"
        sentence = f"A {worse}{of_value} counts as worse"
        if 0 < len(falling) < len(self.rows):
            sentence += f" for {listed(falling, _MOST_NAMED)}, and a rise for the others"
        if all(row._is_direction_certain for row in self.rows):
            return f"{sentence}."
        return f"{sentence}, but the name leaves that open, so within holds for both directions."

    def _runs_clause(self) -> str:
        rows = [row for row in self._inconclusive if row.reason in (None, TOO_NOISY)]
        if not rows:
            return ""
        if not all(self._gate.thresholds):
            return " (at a threshold of 0%, only an improvement can be within)"
        needed = [
            runs_to_decide(
                min(row.n, row.n_control),
                row.interval,
                [limit.ratio for limit in self._gate.limits(row._better)],
                self.alpha,
            )
            for row in rows
        ]
        runs = "values" if self.q and not self._by_process else "runs"
        if self.method == "proportions" or self.n_clusters:
            runs = "cases"
        most = max(filter(math.isfinite, needed), default=None)
        if most is None:
            return f" (with too few {runs} to say how many would decide)"
        step = 10 ** max(0, math.floor(math.log10(most)) - 1)  # for two significant digits
        decided = "it" if len(rows) == 1 else "them"
        if len(rows) < len(self._inconclusive):
            decided = f"{len(rows)} of them"
        return (
            f" (about {math.ceil(most / step) * step:,} {runs} on each side would decide "
            f"{decided}, if nothing has changed)"
        )

    def _about_verdicts(self) -> str:
        is_adjusted = self.adjust != "none" and len(self.rows) > 1
        return (
            "A regression is significantly beyond the threshold"
            f"{', after adjustment' if is_adjusted else ''}. A change is within the threshold if "
            "it is significantly on the safe side, and otherwise inconclusive."
        )

    @property
    def _controls(self) -> str:
        controls = {control for _, control in self._labels}
        return self._in_words(*controls) if len(controls) == 1 else "its control"

    def _in_words(self, label: Any) -> str:
        return group_in_words(label, self._setting.group or "group")

    def _change_sentence(self) -> str:
        changed = list(filter(self._is_significant, self.rows))
        if not changed:
            return (
                f"Nothing differs significantly from {self._controls}. The intervals show how "
                "large a change could hide."
            )
        by_direction: dict[str, list[Change]] = defaultdict(list)
        for row in changed:
            by_direction[row._direction()].append(row)
        parts = [
            f"{direction.title()}: {self._named(rows)}." for direction, rows in by_direction.items()
        ]
        if len(self.rows) == 1:
            (row,) = changed
            return (
                f"{self._in_words(row.label)} is significantly {row._direction()} than "
                f"{self._controls}: {Changed(row.ratio)} {Changed(row.interval)}."
            )
        verb = "differs" if len(changed) == 1 else "differ"
        return (
            f"{len(changed)} of {len(self.rows)} {verb} significantly from {self._controls}. "
            f"{' '.join(parts)}"
        )

    def _details(self, *, folds: bool = False) -> list[Block]:
        blocks: list[Block] = []
        if self.rows[0].name is None and len({row.name for row in self.rows}) == 1:
            blocks.append(self._table_of_groups())
        else:
            for labels in self._labels:
                blocks += self._tables_of_data_sets(
                    [row for row in self.rows if (row.label, row.control) == labels], folds=folds
                )
        return [*blocks, self._legend()]

    def _flag(self, row: Change) -> str:
        if row.verdict:
            return "REGRESSION" if row.regression else row.verdict
        return row._direction() if self._is_significant(row) else ""

    @property
    def _flag_header(self) -> str:
        return "verdict" if self._gate.thresholds else ""

    def _center_texts(self, centers: Sequence[float], unit: str) -> list[str]:
        if self.method == "proportions":
            return [f"{rounded_text(100 * center)}%" for center in centers]
        factor, unit = fitting_unit(max(centers), unit)
        are_whole = factor == 1 and all(center % 1 == 0 and center < 1e15 for center in centers)
        return [
            f"{f'{center:,.0f}' if are_whole else rounded_text(center * factor)} {unit}".rstrip()
            for center in centers
        ]

    @property
    def _estimate_header(self) -> list[str]:
        return [
            "change",
            f"{percent_text(complement(self.alpha))} CI",
            "p" if self.adjust == "none" or len(self.rows) == 1 else "adjusted p",
        ]

    def _table_of_groups(self) -> Table:
        first = self.rows[0]
        of_control, *centers = self._center_texts(
            [first.center_control, *(row.center for row in self.rows)], first.unit
        )
        lines: list[list[object]] = [
            [f"{first.control} (control)", f"{first.n_control:,}", of_control, "", "", "", ""]
        ]
        lines += [
            [row.label, f"{row.n:,}", center, *row._estimate_cells(), self._flag(row)]
            for row, center in zip(self.rows, centers)
        ]
        header = [
            self._setting.group or "group",
            "n",
            self._measure[0],
            *self._estimate_header,
            self._flag_header,
        ]
        return table_of_rows(header, lines, BRIEF)

    def _tables_of_data_sets(self, rows: Sequence[Change], *, folds: bool) -> list[Block]:
        label = rows[0].label
        header = [
            "",
            str(rows[0].control),
            str(label),
            *self._estimate_header,
            "n",
            self._flag_header,
        ]

        def line(row: Change) -> list[object]:
            centers = self._center_texts([row.center_control, row.center], row.unit)
            return [
                name_text(row.name),
                *centers,
                *row._estimate_cells(),
                f"{row.n_control:,}, {row.n:,}",
                self._flag(row),
            ]

        def table(rows: Iterable[Change], *closing: list[object]) -> Table:
            return table_of_rows(header, [*map(line, rows), *closing], BRIEF)

        closing: list[list[object]] = []
        if len(rows) > 1 and label in self.geometric_means:
            closing = [["geometric mean", "", "", Changed(self.geometric_means[label]), *[""] * 4]]
        shown: list[Change] = []
        unchanged: list[Change] = []
        for row in rows:
            is_notable = self._is_significant(row) or row.verdict in ("regression", "inconclusive")
            (shown if is_notable else unchanged).append(row)
        if not folds or len(unchanged) <= _MOST_UNFOLDED:
            return [table(rows, *closing)]
        within = "within the threshold, and " if self._gate.thresholds else ""
        fold = Folded(
            f"{len(unchanged)} {within}without a significant change",
            [table(unchanged)],
        )
        return [table(sorted(shown, key=_urgency), *closing), fold]

    def _legend(self) -> str:
        center, measure, _ = self._measure
        paired = ", paired" if self.design == "matched" else ""
        sentences = [
            self.source,
            self._setting.success_sentence,
            f"The table gives each {center}. The change is {measure}{paired}.",
        ]
        if len(self.rows) > 1:
            adjusted = adjusted_text(self.adjust, f"{len(self.rows)} comparisons")
            sentences.append(f"Each confidence interval (CI) holds by itself, and p is {adjusted}.")
        if self._gate.thresholds:
            sentences.append(self._about_verdicts())
        return " ".join(filter(None, sentences))

    def _title(self, wording: Wording) -> str:
        value = wording.value or self._setting.value
        if self.q and not wording.value:
            value = f"the {percentile_text(self.q)}{f' of {value}' if value else ''}"
        return f"Change{f' in {value}' if value else ''} from {self._controls}"

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        return {"differences": partial(self._draw_forest, wording=wording)}

    def _draw_forest(self, canvas: Canvas, wording: Wording) -> None:
        rows = list(self.rows)
        legend = [
            (
                f"Lines: {percent_text(complement(self.alpha))} confidence intervals. Filled "
                "points: significant changes."
            )
        ]
        if self._gate.thresholds:
            legend.append("Dashed: the threshold. Diamonds: regressions.")
        if len(rows) > _MOST_DRAWN:
            rows = sorted(rows, key=lambda row: (_urgency(row), row.pvalue))[:_MOST_DRAWN]
            legend.append(f"These are the {len(rows)} clearest changes, of {len(self.rows)}.")
        canvas.heading(self._title(wording), legend)
        verdicts = [row.verdict for row in rows if row.verdict]
        names = list(map(self._row_name, rows))
        plot = Rows(canvas, names, _ROW_HEIGHT, wording.group or "", verdicts)
        limits = [[float(limit.ratio) for limit in self._gate.limits(row._better)] for row in rows]
        ends = [end for row in rows for end in (row.ratio, *(row.interval or ()))]
        axis = plot.axis(
            [1, *chain(*limits), *ends], f"{wording.value or 'change'} (log scale)", ChangeAxis
        )
        plot.rule(axis.pixel(1), INK)
        for row, y, thresholds in zip(rows, plot.middles, limits):
            for threshold in thresholds:
                path = f"M{axis.pixel(threshold):.1f} {y - _ROW_HEIGHT / 2:.0f}v{_ROW_HEIGHT}"
                canvas.add("path", d=path, stroke=RED, stroke_dasharray="6 5")
            colour = INK if self._is_significant(row) else GREY
            if row.interval:
                canvas.line(
                    axis.pixel(row.interval.low), y, axis.pixel(row.interval.high), y, colour, 2
                )
            if row.regression:
                canvas.diamond(axis.pixel(row.ratio), y)
            else:
                canvas.point(axis.pixel(row.ratio), y, colour, is_filled=self._is_significant(row))


def _urgency(row: Change) -> int:
    return {"regression": 0, "inconclusive": 1}.get(row.verdict or "", 2)
