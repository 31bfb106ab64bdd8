"""The rules that every procedure for matched samples keeps, whatever it computes."""

import dataclasses
import math
import pickle
import random
import re
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import (
    ANY_NUMBER,
    ANY_OPTION,
    FLOATS,
    MATCHED,
    PAIRED,
    PROCEDURES,
    UNITLESS,
    assert_sound,
    close,
    figures,
    options_of,
    outcomes_in,
    procedure_named,
    without_notes,
)

DATA = {
    "a-1": [21, 14, 20, 19, 18, 20, 11, 16],
    7: [21, 17, 15, 22, 28, 23, 17, 31],
    ("c", 2): [29, 23, 23, 37, 23, 22, 35, 12],
}
NEVER_SUBTRACTS = {"friedman", "nemenyi_friedman", "conover_friedman"}


@pytest.fixture(params=MATCHED)
def name(request):
    return request.param


def fitted(name, data=DATA):
    return dict(list(data.items())[:2]) if name in PAIRED else dict(data)


def run(name, data=DATA, change=list):
    return getattr(sc, name)(
        {label: change(sample) for label, sample in fitted(name, data).items()}
    )


def test_results_are_frozen_plain_values(name):
    result = run(name)
    assert_sound(result)
    assert result == pickle.loads(pickle.dumps(result))
    assert hash(result) == hash(dataclasses.replace(result))
    assert (result.labels, type(result).__name__ in sc.__all__) == (tuple(fitted(name)), True)
    assert {getattr(outcome, "n1", None) or outcome.n for outcome in outcomes_in(result)} == {8}


@pytest.mark.parametrize("convert", [float, Decimal, Fraction])
def test_the_type_of_number_does_not_matter(name, convert):
    mixed = run(name, change=lambda values: [*map(convert, values[:3]), *values[3:]])
    assert figures(mixed) == close(figures(run(name)), abs=1e-13)


def test_subjects_are_matched_by_name_in_any_order_of_rows(name):
    rows = [(i, label, v) for label, values in fitted(name).items() for i, v in enumerate(values)]
    random.Random(1).shuffle(rows)
    matched = sc.Matched.from_columns(*zip(*rows), categories=fitted(name))
    assert figures(getattr(sc, name)(matched)) == close(figures(run(name)), abs=1e-13)
    assert getattr(sc, name)(sc.Matched(fitted(name))) == run(name, change=iter)


def test_a_gap_drops_its_subject_and_shifts_no_other(name):
    first, second, *rest = fitted(name).items()
    gappy = {first[0]: [None, 5, *first[1]], second[0]: [9, math.nan, *second[1]], "unused": []}
    result = getattr(sc, name)({**gappy, **{label: [1, 2, *values] for label, values in rest}})
    assert without_notes(result) == without_notes(run(name))
    assert "Dropped 2 subjects with a missing value." in result.notes


@pytest.mark.parametrize("unit", [2.0**-900, 2.0**900, 0.1, 2.54])
def test_the_unit_changes_no_statistic(name, unit):
    scaled = run(name, change=lambda values: [v * unit for v in values])
    assert figures(scaled, UNITLESS) == close(figures(run(name), UNITLESS))


@pytest.mark.parametrize("offset", [2.0**44, 10**60, Decimal(10) ** 20, Fraction(1, 3)])
def test_an_offset_changes_no_statistic(name, offset):
    shifted = run(name, change=lambda values: [v + offset for v in values])
    assert figures(shifted, UNITLESS) == close(figures(run(name), UNITLESS))


def test_the_order_of_conditions_changes_only_order_and_signs(name):
    forward, backward = run(name), run(name, dict(reversed(fitted(name).items())))
    if isinstance(forward, sc.PosthocResult):
        for pair in forward:
            assert figures(backward.pair(pair.first, pair.second)) == close(figures(pair))
    elif isinstance(forward, sc.Estimate):
        assert (backward.estimate, backward.interval.low) == (
            -forward.estimate,
            -forward.interval.high,
        )
    else:
        assert backward.pvalue == close(forward.pvalue)


def test_differences_that_are_all_zero_even_if_only_without_rounding(name):
    result = run(name, {"a": [0.3, 6, 9], "b": [0.1 + 0.2, 6, 9], "c": [0.3, 6, 9]})
    if isinstance(result, sc.Estimate):
        assert result.estimate == 0
    else:
        assert {test.pvalue for test in outcomes_in(result)} == {1}
        assert any("nothing to detect" in note for note in result.notes)


def test_a_tiny_p_keeps_its_log(name):
    result = run(name, {i: [i * (9 + j % 7) + j % 3 for j in range(4000)] for i in range(3)})
    assert isinstance(result, sc.Estimate) or outcomes_in(result)[0].log_pvalue < -745


def test_infinities_rank_but_do_not_add(name):
    wild = {"calm": [1, 2, 3, 4], "wild": [2, 5, 1, math.inf]}
    if name in (*NEVER_SUBTRACTS, "wilcoxon_signed_rank", "sign_test"):
        assert figures(run(name, wild)) == figures(run(name, {**wild, "wild": [2, 5, 1, 99]}))
    else:
        with pytest.raises(sc.DataError, match=r"'wild'.*inf.*friedman"):
            run(name, wild)


def test_labels_stay_text_when_printed(name):
    result = run(name, dict(zip(['<script>"&', "\x1b[31m\n", "c"], DATA.values())))
    assert not re.search("<script|\x1b", result._repr_html_())
    assert "\x1b" not in str(result)


def test_the_wrong_design_is_refused_with_the_way_out(name):
    with pytest.raises(sc.DataError, match="Matched"):
        getattr(sc, name)(sc.Groups(fitted(name)))
    with pytest.raises(sc.DataError, match="8 values and 'short' has 2"):
        getattr(sc, name)({"long": DATA[7], "short": [1, 2]})
    if name in PAIRED:
        with pytest.raises(sc.DataError, match="friedman"):
            getattr(sc, name)(DATA)
        assert figures(getattr(sc, name)(*fitted(name).values())) == figures(
            run(name, dict(zip("xy", DATA.values())))
        )


@pytest.mark.parametrize("name", sorted(set(PROCEDURES) - {"compare"}))
def test_a_procedure_for_independent_groups_refuses_matched_samples(name):
    with pytest.raises(sc.DataError, match="paired_t_test"):
        procedure_named(name)(sc.Matched([[1, 2, 4], [2, 4, 9]]))


def test_options(name):
    procedure = getattr(sc, name)
    for option in set(options_of(name)) - {"control"}:
        with pytest.raises(sc.StatsError, match=f"^{option} must .*'bad'"):
            procedure(fitted(name), **{option: "bad"})
    if "control" in options_of(name):
        pair = procedure(DATA, control=7, adjust="sidak").comparisons[1]
        assert (pair.first, pair.pvalue_adjusted) == (("c", 2), close(1 - (1 - pair.pvalue) ** 2))
    if "alternative" in options_of(name):
        x, y = fitted(name).values()
        assert (
            procedure(x, y, alternative="less").pvalue
            == procedure(y, x, alternative="greater").pvalue
        )


@pytest.mark.parametrize("name", MATCHED)
@given(data=st.data())
def test_any_input_gives_a_sound_result_or_one_of_our_errors(name, data):
    values = data.draw(st.sampled_from([FLOATS, ANY_NUMBER, st.integers(0, 3), st.floats(-9, 9)]))
    k = 2 if name in PAIRED else data.draw(st.integers(2, 3))
    rows = data.draw(st.lists(st.tuples(*[values] * k), min_size=1, max_size=6))
    keywords = st.sampled_from(options_of(name)) if options_of(name) else st.nothing()
    options = (
        data.draw(st.dictionaries(keywords, ANY_OPTION, max_size=1)) if options_of(name) else {}
    )
    try:
        result = getattr(sc, name)(list(zip(*rows)), **options)
    except sc.StatsError as error:
        assert str(error).endswith(".")
    else:
        assert_sound(result)
        assert not re.search(r"\bnan\b", str(result))
