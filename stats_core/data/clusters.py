"""Samples whose cases come in clusters, and the sandwich variance (CR2) of their means."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain, compress, repeat
from operator import mul
from typing import Any, NamedTuple

from ..errors import DataError, UndefinedError, quoted
from .dataset import Dataset
from .groups import Groups, plain_labels
from .matched import UNALIGNED, Matched, flat_or_not, read_any_two, read_one
from .moments import residuals
from .samples import counted
from .validation.containers import is_collection, items_of, labelled, labels_of
from .validation.foreign import indexes_differ
from .validation.numbers import is_missing
from .validation.samples import declared_levels

_A_PAIR = (
    "Two independent samples need clusters=(labels of x, labels of y). If the same cases were "
    "measured in both, give Matched([x, y]) and one list of labels."
)


def read_clustered(x: Any, y: Iterable[Any] | None, clusters: Any) -> Dataset:
    """Check the arguments of `clustered_t_test`. A case without a cluster is dropped."""
    x, is_flat = flat_or_not(x) if y is None else (x, False)
    if isinstance(x, Matched):
        data = read_any_two(x, y)
        return _labelled(data, [_labels_for(clusters, data.n, data.kept)] * 2)
    if isinstance(x, Groups):
        data = read_any_two(x, y)
        data.require_values()
        if data.counts is not None:
            raise DataError("Counts have no clusters. Give the outcome of each case.")
        columns = _pair_of_columns(clusters, data.labels)
        return _labelled(data, [_labels_for(c, n, None) for c, n in zip(columns, data.sizes)])
    if is_flat:
        names, entries, columns = ("x",), [x], [clusters]
    else:
        names, given = labelled(x if y is None else {"x": x, "y": y})
        entries, columns = list(given), _pair_of_columns(clusters, names)
    if any(map(indexes_differ, entries, columns)):
        raise DataError(UNALIGNED)
    samples = [items_of(entry, f"Group {quoted(name)}") for name, entry in zip(names, entries)]
    # A sample that brings ordered levels is read as it came, and any other may be used up by now.
    readable = entries if declared_levels(entries) else samples
    data = read_one(readable[0]) if is_flat else read_any_two(dict(zip(names, readable)), None)
    labels = [
        _labels_for(column, n, [not is_missing(v) for v in sample] if n < len(sample) else None)
        for column, n, sample in zip(columns, data.sizes, samples)
    ]
    return _labelled(data, labels)


def _pair_of_columns(clusters: Any, names: Sequence[Any]) -> list[Any]:
    if isinstance(clusters, Mapping) and set(clusters) == set(names):
        return [clusters[name] for name in names]
    columns = list(clusters) if isinstance(clusters, (list, tuple)) else []
    if len(columns) != 2 or not all(is_collection(c) or isinstance(c, str) for c in columns):
        raise DataError(_A_PAIR)
    return columns


def _labels_for(column: Any, n: int, kept: Sequence[bool] | None) -> Sequence[Any]:
    """Return the labels of the n cases that were kept. Those of the others may be there too."""
    labels = plain_labels(labels_of(column, "The column of clusters"))
    if kept is not None and len(labels) == len(kept):
        return tuple(compress(labels, kept))
    if len(labels) != n:
        raise DataError(
            f"There are {len(kept) if kept else n} cases, and {len(labels)} labels of clusters. "
            "Give one label for each case, in their order."
        )
    return labels


def _labelled(data: Dataset, clusters: Sequence[Sequence[Any]]) -> Dataset:
    if not any(None in set(labels) for labels in clusters):
        return data.changed(clusters=clusters)
    kept = [[label is not None for label in labels] for labels in clusters]
    samples = list(map(tuple, map(compress, data.samples, kept)))
    if not all(samples):
        raise DataError("No case of a sample has a cluster. Give a label for each.")
    rest = data.changed(
        samples=samples,
        sizes=tuple(map(len, samples)),
        clusters=list(map(tuple, map(compress, clusters, kept))),
    )
    return rest.noting(f"Dropped {counted(data.n - rest.n, 'case')} with no cluster.")


def count_clusters(data: Dataset) -> int:
    return len(set(chain(*data.clusters or ())))


def clusters_with_events(data: Dataset) -> list[int]:
    """Count, in each sample of zeros and ones, the clusters that have the rarer outcome."""
    assert data.clusters is not None
    ones = sum(tally.get(data.denominator, 0) for tally in data.tallies())
    rarer = data.denominator if 2 * ones <= sum(data.sizes) else 0
    return [
        len({cluster for cluster, value in zip(clusters, sample) if value == rarer})
        for clusters, sample in zip(data.clusters, data.samples)
    ]


class Sandwich(NamedTuple):
    """`scores` has, for each sample and cluster, the scaled sum of its deviations from the mean.

    The variance of a weighted sum of the means is the sum over clusters of that weighted sum of
    their scores, squared. They are in the unit of the samples' `Moments`.
    """

    scores: list[list[float]]
    df: float


def sandwich(data: Dataset) -> Sandwich:
    """Sample j has N values, of which n are in a cluster. Their scale is a = 1/(N·√(1 − n/N))."""
    assert data.clusters is not None
    deviations: Sequence[Sequence[float]] = residuals(data)
    if data.counts:
        deviations = [list(map(mul, *sample)) for sample in zip(data.counts, deviations)]
    samples = list(map(_by_cluster, data.clusters, deviations))
    order = list(dict.fromkeys(chain(*samples)))
    scores, sizes = [], []
    for i, (name, by_cluster, total) in enumerate(zip(data.labels, samples, data.sizes)):
        if len(by_cluster) < 2:
            raise UndefinedError(
                f"All of {quoted(name)} lies in one cluster, so its mean cannot be told from that "
                "cluster's. Collect more clusters."
            )
        parts = list(map(by_cluster.get, order, repeat(())))
        if data.counts:
            counts = _by_cluster(data.clusters[i], data.counts[i])
            sizes.append([sum(counts[cluster]) for cluster in order])
        else:
            sizes.append(list(map(len, parts)))
        scores.append(
            [math.fsum(part) / math.sqrt(total * (total - n)) for part, n in zip(parts, sizes[i])]
        )
    return Sandwich(scores, _degrees_of_freedom(sizes[:1] if data.is_matched else sizes))


def _by_cluster(labels: Sequence[Any], values: Sequence[Any]) -> dict[Any, list[Any]]:
    by_cluster = defaultdict(list)
    for label, value in zip(labels, values):
        by_cluster[label].append(value)
    return by_cluster


def _degrees_of_freedom(sizes: Sequence[Sequence[int]]) -> float:
    """Return Bell and McCaffrey's tr(Ω)²/tr(Ω²), without building Ω.

    For each sample, Ω has n/N² on its diagonal, and −w(g)·w(h) off it, where w = a·n/√N. Every
    term here is positive, so a cluster that holds nearly all values costs no digits.
    """
    totals = list(map(sum, sizes))
    parts = [[n / total**2 for n in ns] for ns, total in zip(sizes, totals)]
    diagonal = list(map(sum, zip(*parts)))
    weights = [[n / total / math.sqrt(total - n) for n in ns] for ns, total in zip(sizes, totals)]
    squares = math.fsum(map(mul, diagonal, diagonal))
    for first in weights:
        for second in weights:
            products = list(map(mul, first, second))
            squares += 2 * math.fsum(map(mul, products[1:], accumulate(products)))
    return max(math.fsum(diagonal) ** 2 / squares, 1.0)
