import pytest

from stats_core.validation.codes import are_codes

MEASURED = [20.1, 21.4, 19.8, 20.9, 20.2, 21.1]


@pytest.mark.parametrize(
    ("column", "other"),
    [
        ([1, 1, 2, 2], [3, 5, 4, 7]),
        ([0, 1, 1, 0, 0, 1], [0.2, 1.4, 0.8, 0.9, 0.3, 1.1]),
        ([0.5, 0.5, 1, 1, 2, 2], MEASURED),
        ([2, 1, 1, 2, 2, 1], [120, 131, 118, 140, 127, 122]),
        ([1, 2, 3] * 2, [3, 4, 4, 5, 2, 3]),
        ([5] * 3 + [3] * 3 + [4] * 3, [3, 4, 4, 5, 3, 4, 5, 4, 3]),
        ([1, 1, 1, 2, 2, 2], [3, 4, 5, 7, 8, 9]),
        ([0, 1, 1, 0] * 5, range(20)),
    ],
)
def test_codes(column, other):
    assert are_codes(column, [other])
    assert not are_codes(other, [column])


@pytest.mark.parametrize(
    ("column", "other"),
    [
        ([1] * 6, MEASURED),
        ([1, 2, 2, 1, 3, 2, 1, 3], [3, 3, 2, 4, 3, 4, 2, 3]),
        ([1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3], [2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5]),
        ([0, 0, 1, 1], [1, 0, 2, 4]),
        ([3, 3, 4, 4], [2, 5, 3, 4]),
        ([1, 1, 2, 2], [2, 3, 4, 5]),
        ([1, 1, 2, 2, 2, 3], MEASURED),
        ([1, 1, 2, 2], [7, 7, 7, 7]),
    ],
)
def test_values(column, other):
    assert not are_codes(column, [other])
