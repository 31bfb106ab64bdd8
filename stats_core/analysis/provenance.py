"""What a report says of where its data came from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..data.dataset import DesignWarning, Source
from ..data.groups import split
from ..data.samples import counted
from ..errors import quoted, quoted_list
from ..reader.assemble.load import Loaded
from ..reader.infer.columns import Survey
from ..reader.infer.layout import Layout
from ..reader.sources.opening import name_of
from ..reader.table import Column
from ..spec import COUNTED, Spec
from .warnings.of_gates import warnings_for_a_gate
from .warnings.rules import (
    Reading,
    moving_together,
    warnings_about_averaging,
    warnings_about_columns,
    warnings_about_files,
    warnings_about_rows,
)


def origin_of_table(source: Any, survey: Survey, layout: Layout, loaded: Loaded) -> Source:
    spec = survey.spec
    name = name_of(source)
    where = f"Read from {quoted(name) if name else 'a table'}"
    columns = quoted_list([column.name for column in loaded.columns])
    if layout.labels is None:
        table = Reading(loaded, spec, {"columns": [*spec.columns]} if spec.columns else {})
        warnings = warnings_about_columns(table, survey, is_guessed=layout.guessed)
        return _source(f"{where}: columns {columns}", table, warnings)
    group = str(layout.labels.name) if layout.labels.named else None
    roles = {"group": survey.handle(layout.labels)}
    if spec.rows:
        held = f"{'counts' if spec.counts else 'values'} in {columns}"
        table = Reading(loaded, spec, {"rows": True})
        return _source(f"{where}: a row for each group, with {held}", table, [], group)
    values, *_ = loaded.columns
    if not (spec.outcomes or spec.aggregates):
        roles["value"] = survey.handle(values)
    if spec.successes is not None:
        roles.update({name: spec.given[name] for name in COUNTED if name in spec.given})
    table = Reading(loaded, spec, roles)
    warnings = [] if spec.summaries else warnings_about_rows(table)
    where += f": {columns} by {quoted(layout.labels.name)}"
    return _source(where, table, warnings, group, values)


def origin_of_parts(loaded: Loaded, first_rows: Loaded | None, spec: Spec) -> Source:
    """`first_rows` are those of each part, with their unused columns."""
    part = "sheet" if spec.sheets else "file"
    values, *_ = loaded.columns
    by_label = split(tuple(loaded.labels or ()), tuple(loaded.columns[values].values), "drop")
    table = Reading(loaded, spec, {} if spec.value is None else {"value": spec.value})
    warnings = []
    if first_rows and not spec.aggregates:
        warnings = warnings_about_files(table._replace(loaded=first_rows))
        if not (warnings or spec.matched or spec.keys.keys() - {"by", "frequency"}):
            warnings = moving_together(list(by_label.values()), list(by_label), {"matched": True})
    where = f"Read from {counted(len(by_label), part)}: {quoted_list(list(by_label))}"
    return _source(
        where, table, warnings, part, values, first_rows and table._replace(loaded=first_rows)
    )


def _source(
    where: str,
    table: Reading,
    warnings: Sequence[DesignWarning],
    group: str | None = None,
    values: Column | None = None,
    first_rows: Reading | None = None,
) -> Source:
    spec = table.spec
    value = str(values.name) if values and values.named and not spec.summaries else None
    numbers = next(iter(table.loaded.columns.values()))
    if spec.crossed:
        where += f" and {quoted_list(spec.crossed)}"
    if spec.covariates:
        where += f", with {quoted_list(spec.covariates)}"
    if spec.subject:
        where += f", matched by {quoted_list(spec.subject)}"
    if spec.cluster:
        where += f", clustered by {quoted_list(spec.cluster)}"
    if table.loaded.event:
        where += f", with an event where {table.loaded.event}"
    warnings = [*table.loaded.warnings, *warnings_about_averaging(table), *warnings]
    if spec.as_is:
        warnings = [
            warning._replace(stops_a_gate=False) for warning in warnings if not warning.is_for_gates
        ]
    elif not any(warning.stops_a_gate for warning in warnings):
        warnings += warnings_for_a_gate(first_rows or table)
    return Source(
        f"{where}.",
        group,
        value,
        warnings=tuple(warnings),
        factor=str(spec.crossed[0]) if spec.is_two_way else None,
        unit=numbers.unit,
        preparation=tuple(_preparation(spec)),
        unused=table.loaded.unused,
        is_for_medians=values in table.loaded.medians,
        subject=" and ".join(map(str, spec.subject)) or None,
        by_level=tuple(table.by_level.items()) if spec.is_two_way else (),
    )


def _preparation(spec: Spec) -> Iterator[str]:
    for conditions, sentence in (
        (spec.where, "Only the rows in which {} were analysed."),
        (spec.exclude, "The rows in which {} were excluded."),
    ):
        for column, values in conditions:
            yield sentence.format(f"{column} was {' or '.join(map(str, values))}")
    for column in spec.average_by:
        yield f"The replicates of each {column} were averaged, and their means were analysed."
