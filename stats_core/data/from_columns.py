"""A `Dataset` from a column of labels beside a column of values."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ..errors import DataError, quoted
from ..validation.containers import items_of, labels_of, ordered_names, plain_label
from ..validation.foreign import indexes_differ, ordered_categories
from ..validation.input_warnings import INDEXES_DIFFER
from ..validation.numbers import is_missing
from ..validation.options import Missing, check_choice
from ..validation.samples import Locate, Sample, own_levels
from .dataset import Dataset
from .from_samples import HOW_TO_DROP, from_raw, rows


def read_columns(
    labels: Any, values: Any, categories: Any, levels: Any, missing: Missing
) -> Dataset:
    check_choice("missing", missing, Missing)
    levels = own_levels([values]) if levels is None else levels
    notes = [INDEXES_DIFFER] if indexes_differ(labels, values) else []
    label_order = ordered_categories(labels) or ()
    labels = labels_of(labels, "The column of labels")
    values = items_of(values, "The column of values")
    if len(labels) != len(values):
        raise DataError(
            f"There are {len(labels)} labels but {len(values)} values. "
            "Give one label for each value, with None for a gap."
        )
    by_label = split(labels, values, missing)
    unlabelled = len(values) - sum(map(len, by_label.values()))
    if categories is not None:
        by_label, unselected = selected(by_label, categories)
        notes += unselected

    def locate_by_row(label: Any) -> Locate:
        def locate(position: int) -> str:
            rows = [i for i, own in enumerate(labels, 1) if not is_missing(own) and own == label]
            return f"Group {quoted(label)}, row {rows[position]}"

        return locate

    samples = list(map(tuple, by_label.values()))
    data = from_raw(tuple(by_label), samples, levels, missing, locate_by_row, unlabelled)
    return replace(data, label_order=label_order).noting(*notes)


def split(labels: Sample, values: Sample, missing: Missing) -> dict[Any, list[Any]]:
    by_label: dict[Any, list[Any]] = {}
    for row, (label, value) in enumerate(zip(labels, values), 1):
        try:
            by_label[label].append(value)
        except (KeyError, TypeError) as error:
            if not is_missing(label):
                if isinstance(error, TypeError):
                    raise DataError(
                        f"Row {row}: {quoted(label)} cannot be a label. Use text or a number."
                    ) from None
                by_label.setdefault(plain_label(label), []).append(value)
            elif missing == "raise":
                raise DataError(
                    f"Row {row}: the label {quoted(label)} is missing. {HOW_TO_DROP}."
                ) from None
    return by_label


def selected(
    by_label: dict[Any, list[Any]], categories: Any
) -> tuple[dict[Any, list[Any]], list[str]]:
    """Return the rows of these labels, in their order, and a note on the others."""
    names = ordered_names(categories, "categories")
    for category in names:
        if category not in by_label:
            raise DataError(
                f"The category {quoted(category)} never occurs. "
                f"Choose among the labels {quoted(list(by_label))}."
            )
    kept = {category: by_label[category] for category in names}
    others = sum(map(len, by_label.values())) - sum(map(len, kept.values()))
    return kept, [f"Left out {rows(others)} whose label is not in categories."] * bool(others)
