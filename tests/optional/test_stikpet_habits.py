import pytest

from stats_core import compat

pd = pytest.importorskip("pandas")

CALLS = [getattr(compat, name) for name in compat.__all__]
LABELS, VALUES = pd.Series(list("aaabbb")), pd.Series([1, 2, 2, 2, 3, 3])


@pytest.mark.parametrize("call", CALLS)
def test_series_pair_by_index_only_if_it_holds_the_same_unique_labels(call):
    backward = VALUES[::-1]
    assert call(LABELS, backward) == call(list(LABELS), list(VALUES))
    for index in (range(10, 16), [0, 0, 1, 1, 2, 2]):
        assert call(LABELS, backward.set_axis(index)) == call(list(LABELS), list(backward))


@pytest.mark.parametrize("call", CALLS)
def test_ordered_words_count_as_levels(call):
    words = pd.Categorical.from_codes(VALUES - 1, ["poor", "fine", "good"], ordered=True)
    assert call(LABELS, pd.Series(words)) == call(LABELS, VALUES)


def test_a_table_answers_as_a_frame():
    table = compat.ph_conover_iman(LABELS, VALUES)
    assert table.iloc[0, 0] == table.loc[0, "cat. 1"] == table["cat. 1"][0] == "a"
    assert pd.DataFrame(table).shape == table.shape == (1, 10)
