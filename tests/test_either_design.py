"""The rules of the procedures that take independent samples, or a `Matched`."""

import pickle
import re
from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import (
    ANY_NUMBER,
    ANY_OPTION,
    EITHER_DESIGN,
    FLOATS,
    assert_sound,
    close,
    figures,
    options_of,
    procedure_named,
)

DATA = {"a": [21, 14, 20, 19, 18, 29, 11, 16], 7: [21, 17, 15, 22, 28, 23, 17, 31]}
pytestmark = pytest.mark.parametrize("name", EITHER_DESIGN)
designs = pytest.mark.parametrize("design", [sc.Groups, sc.Matched])


def test_only_a_matched_is_matched(name):
    run = procedure_named(name)
    assert run(DATA) == run(sc.Groups(DATA)) == pickle.loads(pickle.dumps(run(DATA)))
    assert (run(DATA).n, run(sc.Matched(DATA)).n) == (16, 8)
    counts = sc.Groups.from_counts({label: Counter(values) for label, values in DATA.items()})
    assert figures(run(counts)) == close(figures(run(DATA)))


@designs
@pytest.mark.parametrize("convert", [float, Fraction])
def test_type_order_and_gaps_change_only_the_notes(name, design, convert):
    run = procedure_named(name)
    changed = run(
        design({label: [None, *map(convert, sample[::-1])] for label, sample in DATA.items()})
    )
    assert figures(changed) == close(figures(run(design(DATA))), 1e-9)
    assert changed.notes[0].startswith("Dropped")


def test_a_bad_option_is_named_with_its_value(name):
    for option in options_of(name):
        with pytest.raises(sc.StatsError, match=f"^{option} must .*'bad'"):
            procedure_named(name)(DATA, **{option: "bad"})


@designs
@given(data=st.data())
def test_any_input_gives_a_sound_result_or_one_of_our_errors(name, design, data):
    values = data.draw(st.sampled_from([FLOATS, ANY_NUMBER, st.integers(1, 3), st.floats(0, 9)]))
    rows = data.draw(st.lists(st.tuples(values, values), min_size=1, max_size=6))
    options = data.draw(st.dictionaries(st.sampled_from(options_of(name)), ANY_OPTION, max_size=1))
    try:
        result = procedure_named(name)(design(list(zip(*rows))), **options)
    except sc.StatsError as error:
        assert str(error).endswith(".")
    else:
        assert_sound(result)
        assert not re.search(r"\bnan\b", str(result))
