"""Warnings that the values may not measure one benchmark, which keep a gate from passing them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ...advice import Note, Option
from ...data.dataset import DesignWarning
from ...data.groups import split
from ...data.measures import is_a_score, meaning_of
from ...errors import quoted
from ...reader.assemble.load import Loaded
from ...reader.assemble.unit_column import is_called_a_unit
from ...reader.cells import text_of
from .pooling import Values, may_name_benchmarks, pooling_in
from .rules import Reading, Roles

_ROLES_THAT_POOL = ("subject", "cluster", "average_by")
_MOST_ROWS = 20_000


def warnings_for_a_gate(table: Reading) -> list[DesignWarning]:
    return [*_pooled_benchmarks(table), *_unread_units(table)]


def _pooled_benchmarks(table: Reading) -> Iterator[DesignWarning]:
    loaded = table.loaded
    values = _kind_of_values(loaded)
    columns: dict[Any, Sequence[Any]] = {c.name: texts for c, texts in loaded.watched.items()}
    with_roles = set()
    for role in _ROLES_THAT_POOL:
        names = loaded.key_names.get(role, [])
        columns.update(zip(names, loaded.columns_of(role, len(names))))
        with_roles.update(names)
    for name, entries in columns.items():
        patterns = may_name_benchmarks(name, values, has_role=name in with_roles)
        if patterns and (pooling := pooling_in(name, _by_group(table, entries))) in patterns:
            finding = f"Column {quoted(name)} seems to name separate benchmarks, which were pooled"
            advice = Note(
                "That can hide a regression in one of them. If they are cases of one "
                "benchmark, give ",
                Option("as_is"),
                ". Otherwise compare each by itself, on several runs",
            )
            remedies = (tuple(_split_by(name, table).items()),) if pooling == "repeated" else ()
            text = Note(f"{finding}. ", advice, ":" if remedies else ".")
            yield DesignWarning(text, remedies, is_for_gates=True)


def _kind_of_values(loaded: Loaded) -> Values:
    column, numbers = next(iter(loaded.columns.items()))
    if loaded.units or meaning_of(numbers.unit, str(column.name)).measure:
        return "performance"
    are_binary = set(column.present) <= {0, 1}
    return "scores" if numbers.levels or are_binary or is_a_score(str(column.name)) else "unknown"


def _split_by(name: Any, table: Reading) -> Roles:
    roles = table.redesigned(by=[name])
    for role in _ROLES_THAT_POOL:
        if name in (names := table.loaded.key_names.get(role, [])):
            roles[role] = [other for other in names if other != name] or None
    if table.spec.matched:
        roles["matched"] = bool(roles.get("subject")) or not table.loaded.labels
    return roles


def _unread_units(table: Reading) -> Iterator[DesignWarning]:
    for column, entries in table.loaded.watched.items():
        if is_called_a_unit(column) and len(set(map(frozenset, _by_group(table, entries)))) > 1:
            finding = f"Column {quoted(column.name)} differs between the groups"
            advice = Note(
                "If it gives the unit of the values, convert them all to one unit. If it does "
                "not, give ",
                Option("as_is"),
                ".",
            )
            yield DesignWarning(Note(f"{finding}. ", advice), (), is_for_gates=True)


def _by_group(table: Reading, entries: Sequence[Any]) -> list[list[str]]:
    """Of a long table, take rows at even intervals."""
    step = len(entries) // _MOST_ROWS + 1
    texts = tuple(map(text_of, entries[::step]))
    if not table.loaded.labels:
        return [list(texts)]
    return list(split(tuple(table.loaded.labels[::step]), texts, "drop").values())
