"""The reader's steps in their order: open, survey, choose a layout, and load."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import DataError, quoted
from ..spec import Spec
from .assemble.files import Part, check_value_names, load_part, parts_of, stacked
from .assemble.load import Loaded, load
from .infer.columns import Survey
from .infer.layout import Layout, choose_layout
from .infer.subjects import matched_layout, surveyed
from .sources.benchmarks import Benchmarks
from .sources.opening import name_of, opened


class Rows(NamedTuple):
    """The rows of one table with its `survey`, or of several `files` one under another."""

    loaded: Loaded
    layout: Layout
    survey: Survey | None
    files: Mapping[str, Loaded]


def read(source: Any, spec: Spec, notes: list[str]) -> Rows | dict[str, Benchmarks]:
    """The output of benchmark tools is returned by the names of its files."""
    parts = parts_of(source, spec, notes)
    return _of_parts(parts, spec, notes) if parts else _of_one_source(source, spec, notes)


def _of_one_source(source: Any, spec: Spec, notes: list[str]) -> Rows | dict[str, Benchmarks]:
    # In a contingency table, words name columns and are in no cell.
    of_cells = replace(spec, levels=None, success=None, rows=True) if spec.counts else spec
    with opened(source, of_cells, notes) as table:
        if isinstance(table, Benchmarks):
            return {name_of(source) or "input": table}
        survey, roles = surveyed(table.columns, of_cells)
        layout = matched_layout(survey, notes) if spec.matched else choose_layout(survey, notes)
        return Rows(load(table, survey, layout, roles, notes), layout, survey, files={})


def _of_parts(parts: Sequence[Part], spec: Spec, notes: list[str]) -> Rows | dict[str, Benchmarks]:
    found = {part.label: load_part(part, notes) for part in parts}
    benchmarks = {label: part for label, part in found.items() if isinstance(part, Benchmarks)}
    tables = {label: part for label, part in found.items() if isinstance(part, Loaded)}
    if not tables:
        return benchmarks
    if benchmarks:
        raise DataError(
            f"Only {', '.join(map(quoted, benchmarks))} of the files is the output of a benchmark "
            "tool. Check that the others hold their runs."
        )
    check_value_names(tables, spec, notes)
    loaded = stacked(list(tables), list(tables.values()), spec)
    return Rows(loaded, Layout(list(loaded.columns)), survey=None, files=tables)
