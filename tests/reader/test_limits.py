import itertools

import pytest

import stats_core as sc
from stats_core.reader import limits

from reading import read


class Endless:
    def __init__(self, start, repeated):
        self._chunks = itertools.chain(
            [start], itertools.repeat(repeated * (60_000 // len(repeated)))
        )

    def read(self, size):
        return next(self._chunks)


@pytest.mark.parametrize(
    ("limit", "start", "repeated", "words"),
    [
        ("MOST_ROWS", "g,v\n", "a,1\nb,2\n", "rows"),
        ("MOST_ROWS", "g,v\n", "\n", "lines"),
        ("MOST_ROWS", "", '{"g": "a", "v": 1}\n', "rows"),
        ("MOST_CELLS", "g,v\n", "a,1\nb,2\n", "cells"),
        ("MOST_CHARACTERS", "g,v\n", "a,1\nb,2\n", "characters"),
        ("MOST_IN_A_LINE", "g,v\n", "1,", "line"),
    ],
)
def test_endless_input_meets_a_limit(monkeypatch, limit, start, repeated, words):
    monkeypatch.setattr(limits, limit, 20_000)
    with pytest.raises(sc.LimitError, match=f"{words}.*large-data"):
        read(Endless(start or repeated * 3, repeated))


def test_a_quote_that_never_closes_in_endless_input(monkeypatch):
    monkeypatch.setattr(limits, "MOST_IN_A_LINE", 200_000)
    with pytest.raises(sc.DataError, match=r"Line 2.*never closed"):
        read(Endless('g,v\n"', "a,1\n"))


def test_the_limits_are_those_documented():
    assert (limits.MOST_ROWS, limits.MOST_IN_A_LINE, limits.MOST_UNPACKED) == (1e7, 1e7, 2e9)


def test_many_groups_are_fine_in_python_if_their_column_is_named():
    records = [{"g": f"g{i // 2}", "v": i % 7} for i in range(1002)]
    assert len(read(records, group="g", value="v").labels) == 501
    with pytest.raises(sc.LimitError, match="501 groups"):
        read(records)


def test_columns_that_are_not_needed_are_not_kept(tmp_path):
    tracemalloc = pytest.importorskip("tracemalloc", exc_type=ImportError)

    def peak(rows):
        (tmp_path / "t").write_text("g,v,r\n" + f"a,1,{'x' * 2000}\nb,2,y\n" * rows)
        tracemalloc.start()
        read(tmp_path / "t", group="g", value="v")
        highest = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return highest

    assert peak(6000) - peak(1000) < 2_000_000  # the remarks alone would add 10 MB
