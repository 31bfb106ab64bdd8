"""The reports on a binary outcome with adjustment: within strata, or by logistic regression."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..data.observations import Observations
from ..results.cells import Columns, Estimated
from ..results.estimate import Estimate
from ..results.formatting import in_a_list, percent_text, printed_name
from ..results.paper import Paragraph, apa_format, apa_interval, in_text, number_word
from ..results.plain_data import interval_columns
from ..results.rendering import Block, Heading, Printable, Table
from .describe import Marks, group_table, percent_of
from .factorial import FactorialReport
from .factorial_plots import names_of
from .page import Panel
from .paper import pair_methods
from .plots import draw_differences, draw_estimates
from .records import Record
from .report import Report
from .setting import Wording
from .svg import Canvas
from .wording import Naming

_MOST_STRATA_SHOWN, _MOST_GROUPS_SHOWN = 30, 8


@dataclass(frozen=True)
class Stratum(Printable):
    """The successes and the size of each group in one stratum."""

    label: str
    successes: tuple[int, ...]
    sizes: tuple[int, ...]

    def _cells(self) -> list[str]:
        counts = zip(self.successes, self.sizes)
        return [f"{x:,}/{n:,} ({percent_of(x / n)})" if n else "" for x, n in counts]

    def _blocks(self) -> list[Block]:
        return [f"{self.label}: {', '.join(self._cells())}"]


@dataclass(frozen=True)
class BinaryReport(Report):
    """`summaries` describes the groups with all their rows added up.

    `proportions` has each group's adjusted proportion. It is empty if no stratum has every group.
    """

    proportions: tuple[Estimate, ...] = ()
    strata: tuple[Stratum, ...] = ()

    @property
    def _rows(self) -> Observations:
        rows: Observations = vars(self.omnibus)["_rows"]
        return rows

    @property
    def _two_sample_test(self) -> None:
        return None

    @property
    def _about_design(self) -> str:
        return (
            f"They are compared within {len(self.strata):,} strata ({names_of(self._rows.blocks)})."
        )

    def _naming(self) -> Naming:
        success = None if self._setting.yes == "1" else self._setting.yes
        return (
            super()
            ._naming()
            ._replace(center="adjusted proportion", tested="proportion", success=success)
        )

    def _group_records(self) -> list[Record]:
        records = Report._group_records(self)
        for record, adjusted in zip(records, self.proportions):
            record["adjusted_proportion"] = adjusted.estimate
            record.update(interval_columns(adjusted.to_dict()["interval"]))
        return records

    def _percents(self) -> list[Estimated]:
        """The adjusted proportions or, where there are none, the observed ones."""
        adjusted = [Estimated(each.estimate, each.interval) for each in self.proportions]
        observed = [Estimated(group.mean or 0.0, None) for group in self.summaries]
        return [proportion.times(100) for proportion in adjusted or observed]

    @property
    def _center_name(self) -> str:
        return f"{'adjusted' if self.proportions else 'observed'} proportion"

    def _typical_values(self) -> tuple[str, dict[Any, str]]:
        texts = (percent_of(percent.value / 100) for percent in self._percents())
        return self._center_name, dict(zip(self.posthoc.labels, texts))

    def _about_centers(self) -> list[str]:
        if not self.proportions:
            return ["No stratum has every group, so only the pairs have adjusted proportions."]
        complete = sum(all(stratum.sizes) for stratum in self.strata)
        strata = "strata" if complete == len(self.strata) else f"{complete:,} complete strata"
        sentences = [
            (
                f"An adjusted proportion averages over the {strata}, with the same weights for all "
                f"groups."
            )
        ]
        if len(self.proportions) > 2:
            sentences.append(
                "Each pair has weights of its own, so its proportions can differ from these."
            )
        return sentences

    def _details(self) -> list[Block]:
        groups, letters = self.summaries, self.letters if len(self.summaries) > 2 else {}
        columns: Columns = [
            ("successes", [round((group.mean or 0.0) * group.n) for group in groups]),
            ("observed", [percent_of(group.mean or 0.0) for group in groups]),
        ]
        if self.proportions:
            columns.append(("adjusted (%)", self._percents()))
        return [
            Heading("Proportions"),
            group_table(groups, letters, columns, self._setting.group or "group"),
            " ".join([*self._about_centers(), *([self._about_letters()] if letters else [])]),
            *self._pairs._body(),
            *self._further_pairs(),
            Heading(printed_name(self.omnibus.test)),
            *self.omnibus._body(),
            *self._strata_blocks(),
            *self._check_blocks(),
        ]

    def _further_pairs(self) -> list[Block]:
        return []

    def _strata_blocks(self) -> list[Block]:
        if len(self.strata) > _MOST_STRATA_SHOWN or len(self.summaries) > _MOST_GROUPS_SHOWN:
            return (
                ["The strata are too many to list. The JSON has them all."] if self.strata else []
            )
        by = names_of([*self._rows.factors[1:], *self._rows.blocks]) if self.strata else ""
        rows = ([stratum.label, *stratum._cells()] for stratum in self.strata)
        table = Table([by, *map(str, self.posthoc.labels)], rows)
        return [Heading(f"Observed proportions, by {by}"), table] if self.strata else []

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        scene = self._scene(wording)

        def draw_proportions(canvas: Canvas) -> None:
            legend = [f"Diamond: {self._center_name}."]
            if self.proportions and scene.confidence:
                legend.append(
                    f"Line: its own {percent_text(scene.confidence)} confidence interval."
                )
            canvas.heading(f"{self._center_name.capitalize()}s by group", scene.legend(*legend))
            marks = [Marks(whiskers=tuple(ends or ()), center=p) for p, ends in self._percents()]
            draw_estimates(canvas, scene.rows(canvas, 26), marks, f"{scene.value} (%)")

        differences = partial(
            draw_differences, posthoc=self._pairs, alpha=self.alpha, variable=scene.value
        )
        return {"groups": draw_proportions, "differences": differences}

    def _paper_test(self) -> list[str]:
        return self._paper_statistic_and_p()

    def _paper_descriptions(self) -> list[Paragraph]:
        naming, percents, parts = self._naming(), self._percents(), []
        write = apa_format(*(figure for percent in percents for figure in percent.figures))
        for group, (percent, interval) in zip(self.summaries, percents):
            details = [apa_interval(interval, write)] if interval else []
            details.append(f"observed {round((group.mean or 0.0) * group.n):,} of {group.n:,}")
            parts.append(
                f"{write(percent)}% for {naming.group(group.label)} ({'; '.join(details)})"
            )
        quantity = f"proportion of {naming.outcome or 'successes'}"
        if naming.success is not None:
            quantity = naming.proportion
        return [f"The {self._center_name.split()[0]} {quantity} was {in_a_list(parts)}."]

    def _paper_methods(self) -> tuple[str, list[str]]:
        test, of_ratio, of_difference = sources = self._references[0]
        sentences = [
            (
                f"The groups were compared by the {self.omnibus._name}{in_text([test])}, in "
                f"{number_word(len(self.strata))} strata of {names_of(self._rows.blocks)}."
            ),
            (
                f"Odds ratios{in_text([of_ratio])} and differences in proportions"
                f"{in_text([of_difference])} are Mantel-Haenszel estimates."
            ),
        ]
        if len(self.posthoc) == 1:
            return " ".join(sentences), list(sources)
        about_pairs, works = pair_methods(self.posthoc, (), self._naming())
        return " ".join([*sentences, about_pairs]), [*sources, *works]


@dataclass(frozen=True)
class LogisticReport(BinaryReport, FactorialReport):
    """Its `strata` cross the further factors and the blocks."""

    def _about_centers(self) -> list[str]:
        return [
            (
                "An adjusted proportion is the mean fitted probability of all cases, as if they "
                "were in that group."
            )
        ]

    def _subject(self, *, is_averaged: bool) -> str:
        """A test of Type II adjusts for the other factors, and is not about an average."""
        return super()._subject(is_averaged=False)

    def _further_pairs(self) -> list[Block]:
        return [*self._simple_effect_blocks(), *self._other_pairs_blocks()]

    def _paper_means(self) -> str:
        return str(self._paper_descriptions()[0])

    def _paper_methods(self) -> tuple[str, list[str]]:
        return FactorialReport._paper_methods(self)

    def _paper_model(self) -> list[str]:
        return [
            "The terms had likelihood-ratio tests of Type II.",
            (
                "Adjusted proportions are mean fitted probabilities, with confidence intervals by "
                "the delta method."
            ),
            "Odds ratios have profile-likelihood confidence intervals.",
        ]
