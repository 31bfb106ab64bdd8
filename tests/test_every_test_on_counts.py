"""The rules that every procedure on counts keeps."""

import json
import pickle
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import ANY_NUMBER, ANY_OPTION, ON_COUNTS, assert_sound, options_of, taking

ON_TABLES, ON_OUTCOMES = taking("TableLike"), taking("MatchedOutcomes")
HOSTILE = "<b>\x1b[2J"
ARGUMENTS = {
    "binomial_test": (7, 20),
    "goodness_of_fit": ({HOSTILE: 7, "b": 20},),
    **dict.fromkeys(ON_TABLES, ({HOSTILE: {HOSTILE: 7, "no": 27}, "b": {HOSTILE: 1, "no": 33}},)),
    **dict.fromkeys(ON_OUTCOMES, ({HOSTILE: [1, 0, 1, 1], "b": [0, 0, 0, 1]},)),
}
EVERY = pytest.mark.parametrize("name", ON_COUNTS)
CELL = st.one_of(st.integers(0, 3), st.sampled_from([10**9, 10**19, "yes"]), ANY_NUMBER)


@EVERY
def test_results_are_plain_and_print_text_as_text(name):
    result = getattr(sc, name)(*ARGUMENTS[name])
    assert_sound(result)
    assert hash(pickle.loads(pickle.dumps(result))) == hash(result)
    assert json.loads(json.dumps(result.to_dict())) == result.to_dict()
    assert not any(isinstance(v, (list, dict)) for v in result.to_records()[0].values())
    assert "\x1b" not in str(result)
    assert "<b>" not in result._repr_html_()


@EVERY
@given(data=st.data())
def test_any_option_gives_a_sound_result_or_our_error(name, data):
    option = data.draw(st.sampled_from(options_of(name)))
    value = data.draw(
        ANY_OPTION.filter(lambda name: name != "permutation" if type(name) is str else True)
    )
    with suppress(sc.StatsError):
        assert_sound(getattr(sc, name)(*ARGUMENTS[name], **{option: value}))


@pytest.mark.parametrize("name", [*ON_TABLES, *ON_OUTCOMES])
@given(
    rows=st.integers(0, 3).flatmap(
        lambda k: st.lists(st.lists(CELL, min_size=k, max_size=k), max_size=3)
    ),
    form=st.sampled_from([list, sc.Groups, lambda rows: [dict(enumerate(row)) for row in rows]]),
)
def test_any_input_gives_a_sound_result_or_our_error(name, rows, form):
    with suppress(sc.StatsError):
        result = getattr(sc, name)(form(rows))
        assert_sound(result)
        assert str(result)


@pytest.mark.parametrize("name", ON_TABLES)
def test_missing_outcomes_change_only_the_notes(name):
    a, b = [0, 1, 1, 0, 1], [0, 0, 1, 0]
    whole, gappy = (
        getattr(sc, name)(sc.Groups([a, sample])).to_dict() for sample in (b, [None, *b])
    )
    assert gappy["notes"].pop(0) == "Dropped 1 row with a missing value."
    assert gappy == whole
