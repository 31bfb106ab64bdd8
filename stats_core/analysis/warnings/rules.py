"""Warnings about the design: rules over the design and the columns that have no role.

Each remedy is another design, as the roles that differ. A role that is None is to be left out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import compress, islice, permutations, repeat
from operator import sub
from typing import Any, NamedTuple

from ...advice import MOST_SUGGESTIONS, Note, Option, Suggestion
from ...data.dataset import LOOKS_MATCHED, DesignWarning, WarningText
from ...data.groups import split
from ...data.samples import rows_by_key
from ...data.validation.numbers import is_missing
from ...data.validation.samples import scores_of
from ...errors import quoted, quoted_list
from ...option_types import each_column
from ...reader.assemble.load import Loaded
from ...reader.assemble.reshaping import averaged, replicates_in
from ...reader.cells import text_of
from ...reader.infer.columns import Survey
from ...reader.table import SAMPLE_ROWS, Column
from ...reader.values import typed_numbers
from ...spec import Spec
from .matched_look import move_together, names_subjects, repeats_subjects
from .planned import count_of_clusters, names_clusters, names_units
from .pooling import counts_runs, may_be_items, pooling_in
from .unused import codes_of_events, findings

Roles = dict[str, Any]

_MOST_CORRELATED, _MOST_ROWS_JUDGED, _ROWS_IN_A_RUN = 10, 3000, 50
_UNEVEN = 4  # times as many replicates in one unit as in another
# In lm-evaluation-harness, each filter scores the same answers anew. Their rows must stay apart.
_FILTER = "filter"
_ONE_FACTOR: Roles = {"factors": None, "blocks": None}
_OR_BLOCKS = (
    "If column {} names blocks instead, such as fields or batches that were fixed before the "
    "treatment, use:"
)
_OVER_A_FACTOR = WarningText(
    "The entries of column {} recur across the levels of {}",
    "If the same subjects were measured each time, their rows are not independent, and this is the "
    "wrong analysis.",
    "Then use:",
)
_ALIKE = WarningText(
    "The rows that share a value of column {} resemble each other",
    "If this column names a unit, such as a person or a cage, its rows are not independent, and p "
    "can be far too small.",
    "Then use:",
)
_CROSSED = WarningText(
    "Column {} explains much of the variation within the groups",
    "Ignoring it can hide an effect or invent one.",
    "If it was fixed before the treatment, take it into account:",
)
_POOLED = WarningText(
    "The entries of column {} come again in each {}, and their rows were pooled",
    "",
    "If they are separate benchmarks or tasks, compare each by itself:",
)
_POOLED_OR_ATTEMPTS = _POOLED._replace(
    advice="If they are items with several attempts, average and match them, or treat them as "
    "clusters. If they are separate benchmarks, compare each by itself:"
)
_CLUSTERS = WarningText(
    "The {0} entries of column {1} each come again among the {2}",
    "If {2} that share one are related, as questions on one passage are, p can be far too small.",
    "Then use:",
)
_ONE_RUN_EACH = WarningText(
    "Column {} names the same rows in each {}, and they were pooled as independent",
    "",
    "If they are the same subjects or cases, match them:",
)
_BINARY = WarningText(
    "Each column was taken as a group, and they hold only two values",
    "If one says which group a row is in, and another is the outcome, this is the wrong analysis.",
    "Then use:",
)
_CENSORED = WarningText(
    "Column {} seems to say which times ended in an event",
    "If the other times are censored, the true times are longer, and this is the wrong analysis.",
    "Then name the value that marks the event:",
)
_RESTARTING_BLOCKS = WarningText(
    "The blocks of column {} seem to be numbered anew within each {}",
    "If so, blocks with the same number are unrelated, and this is the wrong analysis.",
    "Then name each block by both columns:",
)


class Reading(NamedTuple):
    """The rows, and their design. `layout` has the roles that say where the values are."""

    loaded: Loaded
    spec: Spec
    layout: Roles

    def redesigned(self, **changes: Any) -> Roles:
        """Return the design with these changes. A column joins those that have its role."""
        keys = {
            role: names[0]
            if len(names) == 1 and role in ("subject", "average_by", "cluster")
            else [*getattr(self.spec, role)]
            for role, names in self.spec.keys.items()
            if role not in ("event", "frequency")
        }
        for role in ("by", "factors", "blocks"):
            if changes.get(role):
                changes[role] = [*getattr(self.spec, role), *changes[role]]
        if "subject" in changes:
            changes = {"matched": True, **changes}
        outcomes = {"outcomes": [*self.spec.outcomes]} if self.spec.outcomes else {}
        design = {**self.layout, **outcomes, **keys, **changes}
        has_units = design.get("matched") or design.get("subject") or design.get("cluster")
        return {**design, "mixed": True} if self.spec.mixed and has_units else design

    def watching(self, keeps: Callable[[Column, list[str]], object]) -> Reading:
        """Return the same table with only some of its unused columns."""
        watched = {c: entries for c, entries in self.loaded.watched.items() if keeps(c, entries)}
        return self._replace(loaded=self.loaded._replace(watched=watched))

    @property
    def by_level(self) -> Roles:
        """The design that compares the groups within each level of the second factor."""
        return self.redesigned(
            **_ONE_FACTOR, by=[*self.spec.factors, *each_column(self.spec.blocks)]
        )

    @property
    def cells(self) -> list[Any]:
        """Each row's group, with its levels of any further factors and blocks."""
        labels, levels = self.loaded.labels or [], self.loaded.levels_crossed
        return list(zip(labels, levels)) if levels else labels


def warnings_about_rows(table: Reading) -> list[DesignWarning]:
    """Rows that depend on each other come first, since no adjustment would fix that."""
    spec, others = table.spec, [*_censoring(table), *_restarting_blocks(table)]
    if spec.average_by:
        others += _averaged_over(table)
        table = table._replace(loaded=_units_of(table))
    if spec.matched:
        return [*_clusters(table), *others]
    if spec.cluster and spec.needs_a_model:
        # A column that only gives the clusters other names is in the model already.
        clusters = table.loaded.keys["cluster"]
        table = table.watching(lambda _, each: _varies(each, clusters) or _varies(clusters, each))
    for column, entries in () if spec.aggregates else table.loaded.watched.items():
        if warnings := _repeated_subjects(table, column, entries):
            watched = {c: texts for c, texts in table.loaded.watched.items() if c is not column}
            rest = table._replace(loaded=table.loaded._replace(watched=watched))
            return [*warnings, *_explaining(rest, ["by"]), *others]
    if spec.cluster:
        roles = ["by", "blocks"] if spec.needs_a_model else ["by"]
        # The rows of one cluster are alike in any case, so one of them speaks for it.
        firsts = [first for first, *_ in rows_by_key(table.loaded.keys["cluster"]).values()]
        larger = table._replace(loaded=_larger_sets(table).loaded.only(firsts))
        warnings = [*_explaining(larger, ["cluster"]), *_explaining(table, roles)]
    else:
        roles = ["by", "average_by", "cluster", "blocks"]
        warnings = list(_explaining(table, [*roles, "factors"] if len(spec.factors) < 2 else roles))
    # Among independent rows, a column that explains nothing needs a telling name.
    named = table.watching(lambda column, _: names_clusters(column))
    return [*(warnings or _clusters(named)), *others]


def _censoring(table: Reading) -> Iterator[DesignWarning]:
    loaded, spec = table.loaded, table.spec
    outcome, numbers = next(iter(loaded.columns.items()))
    if spec.event or spec.aggregates or numbers.levels is not None:
        return
    for column, entries in loaded.watched.items():
        cases = [case for case in zip(entries, numbers.values) if not is_missing(case[1])]
        if cases and (codes := codes_of_events(column, outcome, *zip(*cases))):
            events = [column.name] if codes[0] == "1" else [f"{column.name}={c}" for c in codes]
            remedies = [table.redesigned(event=event) for event in events]
            yield _CENSORED.warning(quoted(column.name), remedies=remedies)


def _restarting_blocks(table: Reading) -> Iterator[DesignWarning]:
    """In a lattice, each replicate has each group once, and is divided into smaller blocks."""
    loaded, spec = table.loaded, table.spec
    blocks = dict(zip(spec.block_names, loaded.columns_of("blocks", len(spec.blocks))))
    for (outer, replicates), (inner, numbers) in permutations(blocks.items(), 2):
        rows, cells = len(replicates), len(set(zip(replicates, numbers)))
        has_each_once = len(set(zip(replicates, loaded.labels or ()))) == rows
        if has_each_once and max(len(set(replicates)), len(set(numbers))) < cells <= rows / 2:
            rest = [block for block in spec.blocks if block not in (outer, inner)]
            remedy = {**table.redesigned(), "blocks": [*rest, [outer, inner]]}
            yield _RESTARTING_BLOCKS.warning(quoted(inner), quoted(outer), remedies=[remedy])


def _larger_sets(table: Reading) -> Reading:
    """Keep the columns whose labels each gather several clusters, or several subjects or rows."""
    keys = table.loaded.keys
    units = keys.get("cluster") or keys.get("subject") or range(len(table.loaded.lines))
    return table.watching(
        lambda _, entries: _varies(units, entries) and not _varies(entries, units)
    )


def _clusters(table: Reading) -> list[DesignWarning]:
    """Name the column that could make the subjects, or the rows, dependent in the largest sets."""
    loaded, spec = table.loaded, table.spec
    if (spec.needs_a_model and spec.matched) or spec.rows:
        return []
    cases = loaded.keys.get("subject") or range(len(loaded.lines))
    counts = {
        column: count
        for column, entries in _larger_sets(table).loaded.watched.items()
        if (count := count_of_clusters(column, entries, cases))
    }
    if not counts:
        return []
    column = min(counts, key=counts.__getitem__)
    among = "subjects" if spec.matched else "rows"
    remedy = table.redesigned(cluster=column.name)
    return [_CLUSTERS.warning(counts[column], quoted(column.name), among, remedies=[remedy])]


def warnings_about_averaging(table: Reading) -> list[DesignWarning]:
    loaded, spec = table.loaded, table.spec
    if not spec.average_by:
        return []
    sizes = list(map(len, replicates_in(loaded)))
    if max(sizes) == 1:
        text = (
            " merged no rows, since each has an entry of its own in column "
            f"{quoted(*spec.average_by)}. If there are replicates, name the column that they "
            "share."
        )
    elif max(sizes) >= _UNEVEN * min(sizes):
        text = (
            f" merged from {min(sizes)} to {max(sizes)} rows into one value, and each such mean "
            "weighs the same, however uncertain it is."
        )
    else:
        return []
    return [DesignWarning(Note(Option("average_by"), text), ())]


def _averaged_over(table: Reading) -> Iterator[DesignWarning]:
    """A column that varies among the replicates may tell different measures apart."""
    units = list(zip(table.cells, table.loaded.keys["average_by"]))
    return _explaining(table.watching(lambda _, entries: _varies(entries, units)), ["by"])


def _units_of(table: Reading) -> Loaded:
    """Average the first rows. The column of the units has then served, and has no role left."""
    loaded, (name,) = table.loaded, table.spec.average_by
    rows = min(map(len, loaded.watched.values()), default=min(len(loaded.lines), SAMPLE_ROWS))
    units = list(zip(table.cells, loaded.keys["average_by"]))
    watched = {c: texts for c, texts in loaded.watched.items() if not _varies(texts, units)}
    names = list(map(text_of, loaded.keys["average_by"][:rows]))
    watched[Column(0, name, named=True, sample=names[:SAMPLE_ROWS])] = names
    return averaged(loaded._replace(watched=watched).only(range(rows)), table.spec, [])


def could_be_factor(levels: Sequence[Any]) -> bool:
    return 1 < len(set(levels)) <= len(levels) / 2


def _varies(entries: Sequence[Any], units: Sequence[Any]) -> bool:
    """Tell whether some unit has more than one entry."""
    pairs = set(zip(units, entries))
    return len(pairs) > len({unit for unit, _ in pairs})


def _repeated_subjects(table: Reading, column: Column, entries: list[str]) -> list[DesignWarning]:
    if column.has_fractions or not repeats_subjects(entries, table.cells):
        return []
    name, spec = column.name, table.spec
    stops_a_gate = not counts_runs(name, entries, is_repeated=False)
    loaded = table.loaded
    repeated = table.redesigned(subject=name)
    if _varies(loaded.keys.get("cluster", ()), entries):
        repeated["cluster"] = None
    blocks = zip(spec.blocks, loaded.columns_of("blocks", len(spec.blocks)))
    if within := [block for block, levels in blocks if _varies(levels, entries)]:
        others = [block for block in spec.blocks if block not in within]
        repeated.update(factors=[*spec.factors, *each_column(within)], blocks=others or None)
    in_blocks = table.redesigned(blocks=[name])
    if len(repeated.get("factors") or ()) > 2 or _varies(
        loaded.keys.get("covariates", ()), entries
    ):
        repeated = in_blocks  # which, unlike subjects, allow whatever else varies within them
    if spec.crossed and not _varies(loaded.labels or [], entries):
        averaged_over = table.redesigned(**_ONE_FACTOR, average_by=name)
        remedy = averaged_over if repeated is in_blocks else repeated
        factors = quoted_list(spec.crossed)
        return [_OVER_A_FACTOR.warning(quoted(name), factors, remedies=[remedy])]
    reason = f"the entries of column {quoted(name)} recur across groups"
    warnings = [LOOKS_MATCHED.warning(reason, remedies=[repeated], stops_a_gate=stops_a_gate)]
    if not (spec.needs_a_model or spec.cluster):
        warnings.append(DesignWarning(_OR_BLOCKS.format(quoted(name)), (tuple(in_blocks.items()),)))
    return warnings


def ways_with_repeats(loaded: Loaded, spec: Spec) -> list[Suggestion]:
    """Suggest what may lie behind a subject that has several values in one condition."""
    if not spec.subject:
        return []
    cases = list(zip(Reading(loaded, spec, {}).cells or repeat(None), loaded.keys["subject"]))
    name = spec.subject[-1]
    suggestions = [Suggestion({"average_by": name}, "they are repeats")]
    if loaded.labels and not _varies(loaded.labels, loaded.keys["subject"]):
        independent = {"average_by": name, "subject": None, "matched": False}
        suggestions.append(Suggestion(independent, "they are repeats, within one group each"))
    for column, entries in loaded.watched.items():
        if len(set(zip(cases, entries))) == len(entries) and could_be_factor(entries):
            called = quoted(column.name)
            roles = [
                Suggestion({"factors": [*spec.factors, column.name]}, f"{called} is a factor"),
                Suggestion({"by": [*spec.by, column.name]}, f"each {called} is a separate measure"),
            ]
            if column.name == _FILTER:
                suggestions = [roles[1], *suggestions]
            else:
                restart = {"subject": [*spec.subject, column.name]}
                suggestions += [*roles, Suggestion(restart, f"ids restart in each {called}")]
    return suggestions[:MOST_SUGGESTIONS]


def _explaining(table: Reading, roles: Sequence[str]) -> Iterator[DesignWarning]:
    """Name the columns whose labels make rows alike, and that could take one of these roles."""
    watched, cells = table.loaded.watched, table.cells
    rows, values, weights = _judged(table)
    columns = {column: [entries[row] for row in rows] for column, entries in watched.items()}
    columns = {c: labels for c, labels in columns.items() if weights or could_be_factor(labels)}
    if not (columns and rows):
        return
    found = list(findings([cells[row] for row in rows], values, weights, columns))
    for column, is_nested, possible in found:
        fitting, name = [role for role in possible if role in roles], column.name
        beside_units = any(other.is_nested for other in found) or _is_within_subjects(table, column)
        if beside_units and not is_nested:
            fitting = [role for role in fitting if role == "by"]
        if fitting:
            as_units = {"average_by": name, "cluster": name}
            remedies = [table.redesigned(**{r: as_units.get(r, [name])}) for r in fitting]
            counts = weights or counts_runs(name, columns[column], is_repeated=True)
            text = _ALIKE if fitting[0] in as_units else _CROSSED
            yield text.warning(
                quoted(name), remedies=remedies, stops_a_gate="by" in fitting and not counts
            )


def _judged(table: Reading) -> tuple[list[int], list[Any], list[int]]:
    """Return the rows to judge, with their values and any weights.

    A long table gives runs of rows, which keep its clusters together. A row of counts comes twice:
    for its successes, and for its failures.
    """
    loaded, labels = table.loaded, table.loaded.labels or []
    n = min(map(len, loaded.watched.values()), default=0)
    step = n // _MOST_ROWS_JUDGED + 1
    values, *totals = (_scores(loaded, column, n) for column in loaded.columns)
    if table.spec.aggregates:  # which may have been typed as 12.0
        values, *totals = (typed_numbers(numbers) for numbers in loaded.columns.values())
    rows = [row for row in range(n) if not row // _ROWS_IN_A_RUN % step]
    rows = [row for row in rows if not (is_missing(values[row]) or is_missing(labels[row]))]
    if not table.spec.aggregates:
        return rows, [values[row] for row in rows], []
    rows = [row for row in rows if not is_missing(totals[0][row])]
    successes, failures = ([int(column[row]) for row in rows] for column in (values, *totals))
    if table.spec.failures is None:
        failures = list(map(sub, failures, successes))
    weights = successes + failures
    outcomes = [1] * len(rows) + [0] * len(rows)
    return [*compress(rows * 2, weights)], [*compress(outcomes, weights)], [*filter(None, weights)]


def _is_within_subjects(table: Reading, column: Column) -> bool:
    """Tell whether, as a second factor, the column would count each subject several times."""
    labels, watched = table.loaded.labels or [], table.loaded.watched
    cells = list(zip(labels, watched[column]))
    return not names_units(column) and any(
        repeats_subjects(entries, cells) and not _varies(labels, entries)
        for entries in watched.values()
    )


def _scores(loaded: Loaded, column: Column, rows: int | None = None) -> list[Any]:
    """Return the values of the first rows, with each word as its score."""
    values = loaded.columns[column].values[:rows]
    return values if loaded.levels is None else list(map(scores_of(loaded.levels).get, values))


def warnings_about_files(table: Reading) -> list[DesignWarning]:
    """In files, a column that is the same in each most often tells benchmarks apart."""
    loaded, spec = table.loaded, table.spec
    part = "sheet" if spec.sheets else "file"
    labels = tuple(loaded.labels or ())
    for column in sorted(loaded.watched, key=lambda column: column.name != _FILTER):
        entries = loaded.watched[column]
        by_file = split(labels, tuple(entries), "drop").values()
        pooling, name = pooling_in(column.name, list(by_file)), column.name
        is_averaged_over = spec.average_by and _varies(entries, loaded.keys["average_by"])
        if pooling == "repeated" and (is_averaged_over or not spec.matched):
            text, remedies = _POOLED, [table.redesigned(by=[name])]
            if may_be_items(name, entries) and spec.keys.keys() <= {"by", "frequency"}:
                text = _POOLED_OR_ATTEMPTS
                as_items = table.redesigned(subject=name, average_by=name)
                remedies = [as_items, table.redesigned(cluster=name), *remedies]
            return [text.warning(quoted(name), part, remedies=remedies, stops_a_gate=True)]
        if pooling == "once" and not spec.matched:
            remedy = table.redesigned(subject=name, average_by=None)
            return [_ONE_RUN_EACH.warning(quoted(name), part, remedies=[remedy], stops_a_gate=True)]
    # The runs of each file are numbered alike, which says nothing of subjects.
    named = table.watching(
        lambda column, entries: (
            not counts_runs(column.name, entries, is_repeated=False)
            or not repeats_subjects(entries, labels)
        )
    )
    return warnings_about_rows(named)


def warnings_about_columns(
    table: Reading, survey: Survey, *, is_guessed: bool
) -> list[DesignWarning]:
    """Judge a wide table, in which each column is a group."""
    loaded, spec, columns = table.loaded, table.spec, list(table.loaded.columns)
    names = [column.name for column in columns]
    if spec.matched:
        return _clusters(table)
    if loaded.is_ragged or len(set(names)) < len(names):
        return []
    samples = [_scores(loaded, column, SAMPLE_ROWS) for column in columns]
    warnings = []
    if is_guessed and all({v for v in sample if not is_missing(v)} == {0, 1} for sample in samples):
        roles = {"group": survey.handle(columns[0]), "value": survey.handle(columns[-1])}
        warnings.append(_BINARY.warning(remedies=[table.redesigned(**roles)]))
    if loaded.levels_crossed and not could_be_factor(loaded.levels_crossed):
        return warnings  # each row is a block, which comes to the same as a subject
    matched = table.redesigned(matched=True)
    for column in survey.columns if _whole_rows(samples) else ():
        if column not in columns and names_subjects(column, columns[:_MOST_CORRELATED]):
            is_counter = counts_runs(column.name, column.texts, is_repeated=False)
            reason = f"column {quoted(column.name)} names each row"
            return [
                LOOKS_MATCHED.warning(reason, remedies=[matched], stops_a_gate=not is_counter),
                *warnings,
            ]
    return [*warnings, *moving_together(samples, names, matched, loaded.levels_crossed)]


def moving_together(
    samples: Sequence[Sequence[Any]],
    names: Sequence[Any],
    matched: Roles,
    levels: Sequence[Any] = (),
) -> list[DesignWarning]:
    """Rows that share one of the `levels` of a second factor are alike for that reason."""
    rows = _whole_rows(samples)
    columns = [[sample[row] for row in rows] for sample in samples[:_MOST_CORRELATED]]
    cells = [text_of(levels[row]) if levels else "" for row in rows]
    if rows and not isinstance(columns[0][0], str) and move_together(columns, names, cells):
        return [LOOKS_MATCHED.warning("the values of each row move together", remedies=[matched])]
    return []


def _whole_rows(samples: Sequence[Sequence[Any]]) -> list[int]:
    """Return the first rows that are complete, unless the samples are too uneven to be subjects."""
    if len(samples) < 2 or len(set(map(len, samples))) > 1:
        return []
    rows = list(islice(zip(*samples[:_MOST_CORRELATED]), SAMPLE_ROWS))
    whole = [i for i, row in enumerate(rows) if all(v is not None and v == v for v in row)]
    return whole if 3 * len(whole) >= 2 * len(rows) else []
