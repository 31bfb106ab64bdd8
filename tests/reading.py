"""Helpers for the tests of the reader."""

import io

import pytest

import stats_core as sc


def read(source, **options):
    """Read a table. Text and bytes are a file's contents, with / for the end of a line."""
    if isinstance(source, str):
        source = io.StringIO(source.replace(" / ", "\n"))
    return sc.read_groups(io.BytesIO(source) if isinstance(source, bytes) else source, **options)


def values_of(groups):
    data = groups._data
    return {
        label: [float(value / data.denominator) for value in sample]
        for label, sample in zip(data.labels, data.samples)
    }


def notes_of(groups):
    return " ".join(groups._data.notes)


def question(source, **options):
    with pytest.raises(sc.StatsError) as caught:
        read(source, **options)
    return caught.value
