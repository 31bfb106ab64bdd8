"""The report on a factorial design: its text, its figure, and its form for a paper."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from .._migrations import restore_factorial_report
from ..data.observations import Factor, Observations, Variable
from ..procedures.factorial.design_result import DesignResult
from ..procedures.factorial.least_squares import subsets
from ..procedures.factorial.terms import Term, TermTable
from ..procedures.posthoc.result import PosthocResult, centers_of
from ..procedures.ratios.base import exp_or_inf
from ..results.cells import Columns, Estimated, table_of
from ..results.estimate import Interval, confidence_for
from ..results.formatting import (
    in_a_list,
    number_text,
    p_statement,
    percent_text,
    rounded_text,
    uncapitalised,
)
from ..results.paper import (
    Paragraph,
    apa_format,
    apa_interval,
    apa_p,
    apa_statistic,
    counted_in_words,
    in_text,
    run_together,
)
from ..results.plain_data import FrozenDict, plain
from ..results.pvalue import is_significant
from ..results.rendering import Answer, Block, Heading, Notes
from .checks import check_blocks
from .describe import Description, number_columns
from .factorial_plots import MOST_CELLS_SHOWN, FactorialScene, draw_design, names_of
from .names import name_text
from .page import Panel
from .paper import pair_methods, pair_results
from .records import Record, record_of_term
from .report import Report
from .setting import Wording
from .svg import Canvas
from .wording import Naming, finding, pairs_in_words, verdict

_MOST_LEVELS_IN_WORDS = 4


@dataclass(frozen=True)
class FactorialReport(Report):
    """`summaries` describes the cells. The pairs and letters are those of the first factor.

    `simple_effects` has its pairs at each level of the factors with which it interacts
    significantly, under a name such as "week = 8". `factor_pairs` has the pairs of each further
    factor whose main effect is significant, under its name.

    `_marks` holds a center and its confidence interval for each cell or, with one factor, for each
    of its levels.

    With unequal cells and an interaction, the Type II test is not about the marginal means, which
    weigh all cells equally. `_marginal_test` is then the Type III test, which is.
    """

    simple_effects: dict[str, PosthocResult] = field(default_factory=FrozenDict)
    _marginal_test: Term | None = field(default=None, repr=False, compare=False)
    _intervals: tuple[Interval | None, ...] = field(default=(), repr=False)  # of marginal means
    _slope: float = field(default=0.0, repr=False)  # of the first covariate
    # For each error: its within-subject factors, its standard deviation, and any estimate of ε.
    _strata: tuple[tuple[str, float, float | None], ...] = field(default=(), repr=False)
    _about_ids: str = field(default="", repr=False)
    factor_pairs: dict[Any, PosthocResult] = field(default_factory=FrozenDict)

    __setstate__ = restore_factorial_report

    @property
    def _anova(self) -> TermTable:
        assert isinstance(self.omnibus, TermTable)
        return self.omnibus

    @property
    def _rows(self) -> Observations:
        """The design. A result of `two_way_anova` holds no data, but its cells show the design."""
        if isinstance(self.omnibus, DesignResult):
            return self.omnibus._rows
        terms = self._anova.terms
        first, second = map(Factor.of, (term.name for term in terms), zip(*self.omnibus.labels))
        return Observations((first, second)) if terms[2:] else Observations((first,), (second,))

    @property
    def _interactions(self) -> list[Term]:
        count = len(self._rows.factors)
        return list(self._anova.terms[count : 2**count - 1])

    @property
    def _interacts(self) -> bool:
        return bool(moderators(self._anova, len(self._rows.factors), self.alpha))

    @property
    def _two_sample_test(self) -> None:
        return None

    def _group_records(self) -> list[Record]:
        """A cell also has its level of each factor, under a key such as "level_dose"."""
        records = super()._group_records()
        for record, cell in zip(records, self.summaries):
            levels = self._levels_of(cell)
            record["label"] = (
                name_text(tuple(levels.values())) if len(levels) > 1 else record["label"]
            )
            record.update((f"level_{name}", plain(level)) for name, level in levels.items())
        return records

    def _test_records(self) -> list[Record]:
        return [record_of_term(term, self.omnibus.test) for term in self._anova.terms]

    @property
    def _is_one_way(self) -> bool:
        return isinstance(self.omnibus, DesignResult) and not self._interactions

    def _levels_of(self, cell: Description) -> dict[str, Any]:
        levels = (cell.label,) if self._is_one_way else cell.label
        return {term.name: level for term, level in zip(self._anova.terms, levels)}

    def _opening(self) -> list[Block]:
        warnings = self._setting.warning_blocks()
        if self._interacts:  # which is the first warning
            warnings[0] = Answer(warnings[0])
        design = [f"Design: {self._design()}", self._rows.dropouts, self.source, self._about_ids]
        design += self._setting.closing_sentences
        return [" ".join(filter(None, design)), *warnings, *self._finding()]

    def _notes(self) -> Notes:
        said = self._rows.dropouts, self._about_ids
        return Notes(note for note in super()._notes() if note not in said)

    def _design(self) -> str:
        rows, n = self._rows, self.omnibus.n

        def crossed(factors: Sequence[Factor]) -> str:
            levels = [f"{len(factor.levels):,} levels of {factor.name}" for factor in factors]
            return " crossed with ".join(levels)

        allowed = [f"in {len(block.levels):,} blocks ({block.name})" for block in rows.blocks]
        if rows.covariates:
            allowed.append(f"adjusted for {names_of(rows.covariates)}")
        if not rows.has_subjects:
            return f"{', '.join([crossed(rows.factors), *allowed])}, {n:,} cases in all."
        sentences = [f"{', '.join([f'{n:,} subjects', *allowed])}."]
        for kind, factors in (("Between", rows.between), ("Within", rows.within)):
            sentences.append(f"{kind} subjects: {crossed(factors) or 'no factor'}.")
        return " ".join(sentences)

    def _naming(self) -> Naming:
        """Name things for the test that is about the marginal means."""
        test = "Type III test" if self._marginal_test else self.omnibus._name
        factor = self._setting.group or "level"
        return Naming(
            self._subject(is_averaged=True), test, self.posthoc.center, self._setting.value, factor
        )

    @property
    def _covariates(self) -> Sequence[Variable]:
        """Those that adjust the first factor's means. Release 0.4.0 had none within subjects."""
        rows = self._rows
        has_slopes = len(self._anova.terms) >= 2 ** len(rows.factors) + len(rows.adjustments)
        return rows.covariates if has_slopes or not rows.factors[0].is_within else ()

    @property
    def _block_factors(self) -> Sequence[Factor]:
        """The blocks that adjust the first factor's means."""
        return () if self._rows.factors[0].is_within else self._rows.blocks

    def _subject(self, *, is_averaged: bool) -> str:
        rows = self._rows
        first, *others = rows.factors
        adjusted: list[Factor | Variable] = [*self._block_factors, *self._covariates]
        averaged = others if is_averaged else []
        if not is_averaged:
            adjusted = [*others, *adjusted]
        clauses = [f"averaged over {names_of(averaged)}"] if averaged else []
        if adjusted:
            clauses.append(f"adjusting for {names_of(adjusted)}")
        levels = f"the {len(first.levels):,} levels of {first.name}"
        subject = ", ".join(filter(None, [" and ".join(clauses), levels]))
        return subject[0].upper() + subject[1:]

    def _finding(self) -> list[Block]:
        naming = of_omnibus = self._naming()
        if self._marginal_test:
            test = f"{self.omnibus._name}, Type II"
            of_omnibus = naming._replace(subject=self._subject(is_averaged=False), test=test)
        answer, *rest = verdict(self.omnibus, self.alpha, of_omnibus)
        if self._interacts:
            sentences = [*self._simple_effects_in_words(naming), answer]
            return [" ".join(sentences), *self._other_factors()]
        if self._marginal_test:
            rest.append(
                "That test gives more weight to larger cells, whereas the marginal means weigh "
                f"the levels of {names_of(self._rows.factors[1:])} equally."
            )
            rest += finding(self._result_of(self._marginal_test), self._pairs, self.alpha, naming)
        else:
            _, *rest = finding(self.omnibus, self._pairs, self.alpha, naming)
        rest += [
            f"The {term.name} interaction is {'' if is_significant(term, self.alpha) else 'not '}"
            f"significant ({p_statement(term.log_pvalue)})."
            for term in self._interactions
        ]
        return [Answer(answer), " ".join(dict.fromkeys(rest)), *self._other_factors()]

    def _naming_of(self, name: Any) -> Naming:
        return self._naming()._replace(factor=str(name), test=self.omnibus._name)

    def _other_factors(self) -> list[Block]:
        """Give each further factor its verdict, which stands out if it is significant."""
        blocks: list[Block] = []
        for factor, term in zip(self._rows.factors[1:], self._anova.terms[1:]):
            subject = f"The {len(factor.levels):,} levels of {factor.name}"
            naming = self._naming_of(factor.name)._replace(subject=subject)
            answer, *_ = verdict(self._result_of(term), self.alpha, naming)
            blocks.append(Answer(answer) if is_significant(term, self.alpha) else answer)
            if pairs := self.factor_pairs.get(factor.name):
                blocks.append(pairs_in_words(pairs._upward(), self.alpha, naming))
        return blocks

    def _other_pairs_blocks(self) -> list[Block]:
        blocks: list[Block] = []
        for name, pairs in self.factor_pairs.items():
            heading, *rest = pairs._upward()._body()
            blocks += [Heading(f"Pairs of {name}: {heading}"), *rest]
        return blocks

    def _result_of(self, term: Term) -> TermTable:
        return replace(self._anova, pvalue=term.pvalue, log_pvalue=term.log_pvalue)

    def _simple_effects_in_words(self, naming: Naming) -> list[str]:
        if len(self.simple_effects) > _MOST_LEVELS_IN_WORDS:
            return []
        return [
            f"At {at}, {pairs_in_words(pairs._upward(), self.alpha, naming, is_clause=True)}"
            for at, pairs in self.simple_effects.items()
        ]

    def _details(self) -> list[Block]:
        return [
            Heading(self.omnibus.test),
            *self.omnibus._body(),
            *self._about_errors(),
            *self._cell_blocks(),
            *self._mean_blocks(),
            *self._pairs._body(),
            *self._simple_effect_blocks(),
            *self._other_pairs_blocks(),
            *self._check_blocks(),
        ]

    def _about_errors(self) -> list[str]:
        """Trials in blocks are judged by their coefficient of variation."""
        if not (self._rows.blocks and self._strata):
            return []
        cells = self.summaries
        mean = sum(cell.n * (cell.mean or 0.0) for cell in cells) / sum(cell.n for cell in cells)
        has_a_scale = 0 < mean < math.inf and all((cell.minimum or 0) >= 0 for cell in cells)
        name = "Residual standard deviation" + (" of the logarithms" if self._is_geometric else "")
        sentences = []
        for within, sd, _ in self._strata:
            place = f" for {within}" if within else " between subjects"
            variation = percent_text(sd / mean, 3) if has_a_scale else ""
            if self._is_geometric:  # that of a lognormal distribution
                variation = percent_text(math.sqrt(exp_or_inf(sd * sd) - 1), 3)
            sentences.append(
                f"{name}{place if self._rows.within else ''}: "
                f"{rounded_text(sd)}{variation and f'; coefficient of variation: {variation}'}."
            )
        return [" ".join(sentences)]

    def _cell_blocks(self) -> list[Block]:
        cells = list(self.summaries)
        if max(cell.n for cell in cells) == 1:
            return []
        if len(cells) > MOST_CELLS_SHOWN:
            return [f"The {len(cells):,} cells are too many to list. The JSON has them all."]
        orders = [factor.printed_levels for factor in self._rows.factors]
        if any(order != list(factor.levels) for order, factor in zip(orders, self._rows.factors)):
            cells = sorted(
                cells,
                key=lambda cell: list(map(list.index, orders, self._levels_of(cell).values())),
            )
        levels = list(map(self._levels_of, cells))
        words: Columns = [(name, [name_text(each[name]) for each in levels]) for name in levels[0]]
        figures = [("n", [cell.n for cell in cells]), *number_columns(cells, only=2)]
        heading = "Groups, before adjustment" if self._is_one_way else "Cells"
        return [Heading(heading), table_of([*words, *figures], left=len(words))]

    def _marginal_means(self) -> list[Estimated]:
        """A report of release 0.3.0 has no intervals for them."""
        centers, levels = centers_of(self.posthoc), self.posthoc.labels
        intervals = self._intervals or [None] * len(levels)
        return [Estimated(centers[level], interval) for level, interval in zip(levels, intervals)]

    @property
    def _center_name(self) -> str:
        return f"{'adjusted' if self._covariates else 'marginal'} {self.posthoc.center}"

    def _typical_values(self) -> tuple[str, dict[Any, str]]:
        return self._center_name, super()._typical_values()[1]

    def _about_centers(self) -> list[str]:
        sentences = []
        if weighed := [*self._rows.factors[1:], *self._block_factors]:
            sentences.append(f"Each weighs the levels of {names_of(weighed)} equally.")
        if self._covariates:
            sentences.append(f"Each is taken at the overall mean of {names_of(self._covariates)}.")
        return sentences

    def _mean_blocks(self) -> list[Block]:
        first = self._rows.factors[0]
        sizes = {p.first: p.n1 for p in self.posthoc} | {p.second: p.n2 for p in self.posthoc}
        means = dict(zip(self.posthoc.labels, self._marginal_means()))
        levels = first.printed_levels if first.is_within else list(means)
        words: Columns = [(str(first.name), levels)]
        if self.letters:
            words.append(("letters", [self.letters[level] for level in levels]))
        figures: Columns = [
            ("n", [sizes[level] for level in levels]),
            (self.posthoc.center, [means[level] for level in levels]),
        ]
        sentences = self._about_centers()
        if self._marginal_test:
            sentences.append(
                "The ANOVA table weighs cells by their size, so these means have a test of their "
                f"own, of Type III: {p_statement(self._marginal_test.log_pvalue)}."
            )
        return [
            Heading(f"{self._center_name.capitalize()}s"),
            table_of([*words, *figures], left=len(words)),
            " ".join([*sentences, self._about_letters()]).strip(),
        ]

    def _simple_effect_blocks(self) -> list[Block]:
        blocks: list[Block] = []
        for at, pairs in self.simple_effects.items():
            blocks += [Heading(f"Pairs at {at}"), *pairs._upward()._tables()]
        if blocks:
            blocks.append(
                "Each of these tables is adjusted for its own pairs, and not for the other tables."
            )
        return blocks

    @property
    def _is_corrected(self) -> bool:
        return any(isinstance(term, Term) and term.epsilon < 1 for term in self._anova.terms)

    def _check_blocks(self) -> list[Block]:
        reading = f"ε is 1 if it holds; p is {'' if self._is_corrected else 'not '}corrected"
        sphericity = [
            [f"Sphericity of {within}", reading, number_text(epsilon, 3), ""]
            for within, _, epsilon in self._strata
            if epsilon is not None
        ]
        return check_blocks(self._check_readings, further=sphericity)

    def _paper_results(self) -> list[Paragraph]:
        sentences = [*self._term_sentences(), self._paper_means()]
        if term := self._marginal_test:
            df = term._distribution._degrees_of_freedom()
            statistic = apa_statistic("F", term.statistic, df, self.omnibus.n)
            sentences.append(
                "These weigh all cells equally, and their own test (Type III) gave "
                f"{statistic}, {apa_p(term.log_pvalue)}."
            )
        return run_together([*sentences, *self._paper_pairs(), *self._paper_other_pairs()])

    def _paper_other_pairs(self) -> list[Paragraph]:
        """Among many data sets, only the first factor has a verdict."""
        parts: list[Paragraph] = []
        for name, pairs in () if self._group_order else self.factor_pairs.items():
            first, *rest = pair_results(pairs._upward(), self.alpha, self._naming_of(name))
            parts += [f"Among the levels of {name}, {uncapitalised(str(first))}", *rest]
        return parts

    def _paper_means(self) -> str:
        naming, parts = self._naming(), []
        means = self._marginal_means()[:MOST_CELLS_SHOWN]
        write = apa_format(*(figure for mean in means for figure in mean.figures))
        for level, (mean, interval) in zip(self.posthoc.labels, means):
            aside = f" ({apa_interval(interval, write)})" if interval else ""
            parts.append(f"{write(mean)} for {naming.group(level)}{aside}")
        outcome = f" of {naming.outcome}" if naming.outcome else ""
        return f"The estimated marginal {naming.center}s{outcome} were {in_a_list(parts)}."

    def _paper_pairs(self) -> list[Paragraph]:
        if not (self._interacts and self.simple_effects) or self._pvalue_adjusted is not None:
            return super()._paper_pairs()
        parts: list[Paragraph] = []
        for at, pairs in self.simple_effects.items():
            first, *rest = pair_results(pairs._upward(), self.alpha, self._naming())
            parts += [f"At {at}, {uncapitalised(str(first))}", *rest]
        return parts

    def _term_sentences(self) -> list[str]:
        """Among many data sets only the first factor's p is adjusted, so only it has a verdict."""

        def verb(differs: bool) -> str:
            return "was significant," if differs else "was not significant,"

        anova, interactions = self._anova, self._interactions
        leading: list[str] = []
        sentences = [anova._term_sentence(0, verb(self._differs), self._paper_p())]
        for position, term in enumerate(anova.terms[1:], 1):
            differs = is_significant(term, self.alpha)
            says = verb(differs) if self._pvalue_adjusted is None else "gave"
            leads = differs and term in interactions
            (leading if leads else sentences).append(anova._term_sentence(position, says))
        return [*reversed(leading), *sentences]

    def _paper_methods(self) -> tuple[str, list[str]]:
        rows, (sources, of_pairs) = self._rows, self._references
        roles: dict[str, Sequence[Factor | Variable]] = {
            "between-subjects factor" if rows.has_subjects else "factor": rows.between,
            "within-subjects factor": rows.within,
            "blocking factor": rows.blocks,
            "covariate": rows.covariates,
        }
        parts = [
            f"{names_of(named)} as {f'{role}s' if len(named) > 1 else f'a {role}'}"
            for role, named in roles.items()
            if named
        ]
        cases = counted_in_words(self.omnibus.n, "subject" if rows.has_subjects else "observation")
        method = self._paper_name + in_text(sources[:1])
        sentences = [f"The {cases} were analysed by {method}, with {in_a_list(parts)}."]
        about_pairs, works = pair_methods(self.posthoc, of_pairs, self._naming())
        sentences += [*self._paper_model(), about_pairs]
        for name, pairs in () if self._group_order else self.factor_pairs.items():
            about_pairs, cited = pair_methods(pairs, (), self._naming_of(name))
            sentences.append(f"For {name}, {uncapitalised(about_pairs)}")
            works += cited
        return " ".join(sentences), [*sources, *works]

    @property
    def _paper_name(self) -> str:
        return self.omnibus._name.removesuffix(" with blocks")

    def _paper_model(self) -> list[str]:
        """Say how the terms were tested."""
        sources, sentences = self._references[0], []
        if self._interactions:
            sentences.append(f"The tests used Type II sums of squares{in_text(sources[1:2])}.")
        if self._is_corrected:
            sentences.append(
                f"Degrees of freedom were corrected for sphericity{in_text(sources[-1:])}."
            )
        return sentences

    def _title(self, wording: Wording) -> str:
        others = (str(other.name) for other in self._rows.others)
        return in_a_list([super()._title(wording), *others])

    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        rows = self._rows
        labels = [cell.label for cell in self.summaries] if rows.factors[1:] else None
        scene = FactorialScene(
            rows,
            marks=dict(zip(labels or zip(self.posthoc.labels), self._marks)),
            letters=list(self.letters.values()),
            slope=self._slope,
            group=wording.group or str(rows.factors[0].name),
            value=wording.value or self._setting.value or self.posthoc.center,
            confidence=confidence_for(self.alpha) or 1.0,
            is_geometric=self._is_geometric,
        )
        return {**super()._panels(wording), "groups": partial(draw_design, scene=scene)}


def moderators(anova: TermTable, factors: int, alpha: float) -> dict[tuple[int, ...], Term]:
    """Return the first factor's significant interactions, by the other factors' positions."""
    effects = subsets(range(factors))[1:]
    return {
        effect[1:]: term
        for effect, term in zip(effects, anova.terms)
        if effect[0] == 0 and effect[1:] and is_significant(term, alpha)
    }
