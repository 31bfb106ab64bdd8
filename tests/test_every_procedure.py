"""The rules that every public procedure keeps, whatever it computes."""

import copy
import dataclasses
import inspect
import json
import math
import pickle
import random
import re
from array import array
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import (
    ANY_NUMBER,
    ANY_OPTION,
    CORRELATIONS,
    EITHER_DESIGN,
    FLOATS,
    FUNCTIONS,
    MATCHED,
    ON_COLUMNS,
    ON_COUNTS,
    POWER,
    PROCEDURES,
    TWO_FACTOR,
    TWO_SAMPLE,
    UNITLESS,
    assert_sound,
    close,
    figures,
    options_of,
    outcomes_in,
    procedure_named,
    samples,
    without_notes,
)

DATA = {
    "a-1": [21, 14, 20, 19, 18, 20],
    7: [21, 17, 15, 22, 28, 23, 17, 31, 21],
    ("c", 2): [29, 23, 23, 37, 23, 22, 35],
}
POSTHOC = [
    n for n in PROCEDURES if inspect.signature(getattr(sc, n)).return_annotation == "PosthocResult"
]
RANK_BASED = {
    *("kruskal_wallis", "mann_whitney", "mood_median", "conover_iman", "dunn", "nemenyi"),
    *("steel_dwass", "pairwise_mann_whitney", "pairwise_mood_median"),
    *("brunner_munzel", "jonckheere_terpstra", "kolmogorov_smirnov"),
}
TRIMMED = {"yuen_test", "trimmed_anova", "pairwise_yuen"}
ESTIMATES = {"hodges_lehmann", "eta_squared"}
NEEDS_VALUES = RANK_BASED | {"hodges_lehmann", "levene", "fligner_killeen", "wilcox_anova"}
NEEDS_SPREAD_IN_EACH = {
    *("welch_anova", "cochran_anova", "hartung_argac_makambi_anova", "james_anova", "bartlett"),
    *(
        "alexander_govern_anova",
        "ozdemir_kurt_anova",
        "scott_smith_anova",
        "wilcox_anova",
        "compare",
        "trimmed_anova",
    ),
}
NEEDS_TWO_IN_EACH = NEEDS_SPREAD_IN_EACH | {
    *("brown_forsythe_anova", "mehrotra_anova", "box_anova", "welch_t_test", "games_howell"),
    *("brunner_munzel", *TRIMMED),
}


@pytest.fixture(params=PROCEDURES)
def name(request):
    return request.param


def fitted(name, data=DATA):
    return dict(list(data.items())[:2]) if name in TWO_SAMPLE else dict(data)


def run(name, data=DATA, change=list):
    return procedure_named(name)(
        {label: change(values) for label, values in fitted(name, data).items()}
    )


def test_the_suite_finds_every_function():
    assert set(FUNCTIONS) - {
        *PROCEDURES,
        *MATCHED,
        *ON_COUNTS,
        *EITHER_DESIGN,
        *TWO_FACTOR,
        *CORRELATIONS,
        *POWER,
    } == {
        "clustered_t_test",
        "compare_changes",
        "compare_many",
        "compare_table",
        *ON_COLUMNS,
        "read_many",
        "one_sample_t_test",
        "adjust_pvalues",
        "quantile",
        "rank",
        "read_groups",
        "read_matched",
        "shapiro_wilk",
    }
    assert len(POSTHOC) == 11


def test_results_are_frozen_plain_values(name):
    result = run(name)
    assert_sound(result)
    assert result == run(name) == pickle.loads(pickle.dumps(result)) == copy.deepcopy(result)
    assert hash(result) == hash(run(name)) == hash(dataclasses.replace(result))
    assert json.loads(json.dumps(result.to_dict()))["notes"] == list(result.notes)
    assert repr(result).startswith(f"{type(result).__name__}(")
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.notes = ()
    with pytest.raises(dataclasses.FrozenInstanceError):
        del result.notes


def test_the_input_is_left_alone(name):
    data = copy.deepcopy(fitted(name))
    procedure_named(name)(data)
    assert data == fitted(name)


@pytest.mark.parametrize("convert", [float, Decimal, Fraction])
def test_the_type_of_number_does_not_matter(name, convert):
    converted = run(name, change=lambda values: map(convert, values))
    mixed = run(name, change=lambda values: [*map(convert, values[:3]), *values[3:]])
    assert figures(converted) == close(figures(run(name)), abs=1e-13)
    assert figures(mixed) == close(figures(run(name)), abs=1e-13)


def test_every_layout_gives_the_same_result(name):
    procedure, data = procedure_named(name), fitted(name)
    labels = [label for label, values in data.items() for _ in values]
    columns = sc.Groups.from_columns(labels, [v for values in data.values() for v in values])
    words = {label: [f"level {v}" for v in values] for label, values in data.items()}
    options = {"method": "welch"} if name == "compare" else {}
    assert procedure(columns) == procedure(sc.Groups(data)) == run(name) == run(name, change=iter)
    worded = procedure(sc.Groups(words, levels={f"level {v}": v for v in range(40)}), **options)
    assert without_notes(worded).items() >= without_notes(run(name)).items()
    assert worded == run(name) or worded.levels
    assert procedure(list(data.values())) == procedure(dict(enumerate(data.values())))


def test_counts_stand_for_the_values(name):
    counts = sc.Groups.from_counts({label: Counter(v) for label, v in fitted(name).items()})
    if name == "wilcox_anova":
        with pytest.raises(sc.DataError, match="order"):
            sc.wilcox_anova(counts)
    else:
        # A report on counts lacks its second check, that of normality.
        expected = {k: v for k, v in figures(run(name)).items() if k[:2] != ("checks", 1)}
        assert figures(procedure_named(name)(counts)) == close(expected, abs=1e-13)


@pytest.mark.parametrize("huge", [10**6, 10**12])
def test_huge_tied_counts_are_never_expanded(name, huge):
    table = {label: {v: huge + i * v for v in range(1, 6)} for i, label in enumerate("abc")}
    if name != "wilcox_anova":
        assert_sound(procedure_named(name)(sc.Groups.from_counts(fitted(name, table))))


def test_summaries_serve_the_tests_on_means(name):
    summaries = sc.Groups.from_summaries({k: sc.Summary.of(v) for k, v in fitted(name).items()})
    if name in NEEDS_VALUES | TRIMMED:
        with pytest.raises(sc.DataError, match="summaries"):
            procedure_named(name)(summaries)
    else:
        found = figures(procedure_named(name)(summaries))
        assert found
        assert found == close({path: figures(run(name))[path] for path in found}, 1e-11)


def test_missing_rows_and_empty_groups_change_only_the_notes(name):
    gappy = {k: [None, *v, math.nan, Decimal("sNaN")] for k, v in fitted(name).items()}
    result = procedure_named(name)({"unused": [], **gappy, "gone": [None]})
    assert without_notes(result) == without_notes(run(name))
    assert f"Dropped {3 * len(gappy) + 1} rows with a missing value." in result.notes
    assert all(any(word in note for note in result.notes) for word in ("'unused'", "'gone'"))


@pytest.mark.parametrize("power", [-900, -520, -160, 160, 520, 900])
def test_the_unit_changes_no_statistic(name, power):
    scaled = run(name, change=lambda values: [v * 2.0**power for v in values])
    assert figures(scaled, UNITLESS) == close(figures(run(name), UNITLESS))


@pytest.mark.parametrize("offset", [2.0**44, -(10**15), 10**60, Decimal(10) ** 20, Fraction(1, 3)])
def test_an_offset_changes_no_statistic(name, offset):
    shifted = run(name, change=lambda values: [v + offset for v in values])
    assert figures(shifted, UNITLESS) == close(figures(run(name), UNITLESS))


def test_the_order_of_rows_does_not_matter(name):
    shuffled = run(name, change=lambda values: random.Random(1).sample(values, len(values)))
    if name == "wilcox_anova":
        assert shuffled.statistic != close(run(name).statistic)
        assert "order" in shuffled.notes[0]
    else:
        assert figures(shuffled) == close(figures(run(name)), abs=1e-13)


def test_the_order_of_groups_changes_only_order_and_signs(name):
    forward, backward = run(name), run(name, dict(reversed(fitted(name).items())))
    if name == "compare":
        forward, backward = forward.posthoc, backward.posthoc
    if name == "hodges_lehmann":
        assert (backward.shift, backward.interval.low) == (-forward.shift, -forward.interval.high)
    elif name == "eta_squared":
        assert figures(backward) == close(figures(forward))
    elif isinstance(forward, sc.PosthocResult):
        for pair in forward:
            assert figures(backward.pair(pair.first, pair.second)) == close(figures(pair))
    else:
        assert (backward.pvalue, *backward.df) == close((forward.pvalue, *forward.df))


def test_labels_stay_objects(name):
    result = run(name)
    assert (result.omnibus if name == "compare" else result).labels == tuple(fitted(name))


def test_labels_stay_text_when_printed(name):
    hostile = ['<script>"&', "\x1b[31m\u202ered\n", "c"]
    result = run(name, {label: [*values, None] for label, values in zip(hostile, DATA.values())})
    assert not re.search("<script|\x1b|\u202e", result._repr_html_())
    assert not re.search("\x1b|\u202e", str(result))


def test_a_tiny_p_keeps_its_log(name):
    apart = {i: [100 * i + (i + 1) ** 3 * (j % 7) / 9 for j in range(4000)] for i in range(3)}
    result = run(name, apart)
    if name not in ESTIMATES:
        test = outcomes_in(result.omnibus if name == "compare" else result)[0]
        assert -math.inf < test.log_pvalue < -745
        assert test.pvalue == 0
        assert re.search(r"\d\.\de-\d{3,}", str(result))


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ("4,5", ["'4,5'", "levels"]),
        ([4], ["[4]", "flat"]),
        (4j, ["4j", "real number"]),
    ],
)
def test_a_bad_value_is_named_with_its_place(name, bad, words):
    with pytest.raises(sc.DataError) as caught:
        run(name, {"fine": [1, 2, 3, 4], "odd": [1, 2, bad, 5]})
    assert all(word in str(caught.value) for word in ("'odd'", "value 3", *words))


@pytest.mark.parametrize("groups", [[], [1, 2, 3], [[1, 2, 3]], [[None], [None]], "ab", 5, None])
def test_too_little_is_a_data_error(name, groups):
    with pytest.raises(sc.DataError):
        procedure_named(name)(groups)


def test_infinities_rank_but_do_not_add(name):
    wild = {"calm": [1, 2, 3, 4], "wild": [2, 5, 6, math.inf]}
    if name in RANK_BASED:
        finite = run(name, {**wild, "wild": [2, 5, 6, 99]})
        assert figures(run(name, wild)) == figures(finite)
    else:
        with pytest.raises(sc.DataError, match=r"'wild'.*inf.*kruskal_wallis"):
            run(name, wild)


def assert_names_a_test_that_works(name, data, label):
    with pytest.raises(sc.UndefinedError, match=label) as caught:
        run(name, data)
    advised = [word for word in re.findall(r"\w+", str(caught.value)) if word in PROCEDURES]
    assert advised
    assert "None" not in str(caught.value)
    for other in set(advised) - {"compare"}:
        assert_sound(run(other, fitted(name, data)))


def test_all_values_equal(name):
    data = {"still": [0.04] * 30, "b": [0.04] * 7, "c": [0.04] * 11}
    if name in NEEDS_SPREAD_IN_EACH:
        assert_names_a_test_that_works(name, data, "still")
    elif name in ESTIMATES:
        assert (run(name, data).interval.low, run(name, data).interval.high) == (0, 0)
    else:
        assert any("nothing to detect" in note for note in run(name, data).notes)
        for test in outcomes_in(run(name, data)):
            assert test.pvalue == 1
            assert re.search("mann_whitney|jonckheere", name) or test.statistic == 0


def test_a_difference_without_spread(name):
    data = {"still": [0.3] * 9, "b": [70.1] * 6, "c": [900.7] * 5}
    if name in NEEDS_SPREAD_IN_EACH:
        assert_names_a_test_that_works(name, data, "still")
    elif name in (NEEDS_VALUES | ESTIMATES) - {
        "conover_iman"
    }:  # these find spread in the ranks, or see none
        assert_sound(run(name, data))
    else:
        assert any("only its limit" in note for note in run(name, data).notes)
        assert {(abs(t.statistic), t.pvalue) for t in outcomes_in(run(name, data))} == {
            (math.inf, 0)
        }


@pytest.mark.parametrize(
    ("odd", "refused"), [([4, 4, 4, 4], NEEDS_SPREAD_IN_EACH), ([4], NEEDS_TWO_IN_EACH)]
)
def test_one_constant_or_lone_group(name, odd, refused):
    data = {"odd": odd, "b": [1, 2, 3, 5], "c": [2, 4, 9, 1]}
    if name in refused:
        assert_names_a_test_that_works(name, data, "odd")
    else:
        assert_sound(run(name, data))


def test_one_value_in_each_group(name):
    data = {"lone": [1], "b": [2], "c": [4]}
    if name in ("levene", "bartlett", "fligner_killeen"):  # no test of spread can work here
        with pytest.raises(sc.UndefinedError, match=r"'lone'.*more values"):
            run(name, data)
    elif name in NEEDS_VALUES - {"conover_iman", "wilcox_anova", "brunner_munzel"}:
        assert_sound(run(name, data))
    else:
        assert_names_a_test_that_works(name, data, "lone")


@pytest.mark.parametrize("name", PROCEDURES)
@given(data=st.data())
def test_any_input_gives_a_sound_result_or_one_of_our_errors(name, data):
    procedure = procedure_named(name)
    values = data.draw(st.sampled_from([FLOATS, ANY_NUMBER, st.integers(0, 3), st.floats(-9, 9)]))
    least = data.draw(st.sampled_from([1, 4]))
    groups = data.draw(samples(values, (2, 2 if name in TWO_SAMPLE else 3), (least, 5)))
    keywords = [
        p.name for p in inspect.signature(procedure).parameters.values() if p.kind == p.KEYWORD_ONLY
    ]
    options = (
        data.draw(st.dictionaries(st.sampled_from(keywords), ANY_OPTION, max_size=1))
        if keywords
        else {}
    )
    if "resamples" in keywords:
        options.setdefault("resamples", 20)
    try:
        result = procedure(groups, **options)
    except sc.StatsError as error:
        assert str(error).endswith(".")
    else:
        assert_sound(result)
        assert not re.search(r"\bnan\b", str(result) + result._repr_html_())


def test_a_spread_within_rounding_gets_a_note(name):
    noise = run(name, change=lambda values: [0.3 + v * 2.0**-54 for v in values])
    exact = run(name, change=lambda values: [10**20 + v for v in values])
    assert sum("rounding" in note for note in noise.notes) == 1
    assert not any("rounding" in note for note in exact.notes)


@pytest.mark.parametrize("name", POSTHOC)
def test_one_pair_within_rounding_gets_a_note(name):
    table = run(name, {"a": [0.3] * 9, "b": [0.1 + 0.2] * 9, "c": range(9), "d": [5] * 9})
    (note,) = [note for note in table.notes if "rounding" in note]
    assert note.endswith(("This concerns 'a' with 'b'.", "This concerns 'b' with 'a'."))


def test_a_bad_option_is_named_with_its_value(name):
    for option in set(options_of(name)) - {"control"}:
        with pytest.raises(sc.StatsError, match=f"^{option} must .*'bad'"):
            procedure_named(name)(fitted(name), **{option: "bad"})


@pytest.mark.parametrize("name", [name for name in POSTHOC if "adjust" in options_of(name)])
def test_a_control_picks_its_pairs_and_sets_the_family(name):
    table, whole = procedure_named(name)(fitted(name), control=7), run(name)
    assert [(pair.first, pair.second) for pair in table] == [("a-1", 7), (("c", 2), 7)]
    for pair in table:
        assert pair.pvalue == close(whole.pair(pair.first, 7).pvalue)
        assert pair.pvalue_adjusted == close(min(1, 2 * pair.pvalue))


def test_a_zero_of_any_type_is_zero(name):
    assert run(name, change=lambda v: [Decimal(0), *v]) == run(name, change=lambda v: [0, *v])


def test_a_large_buffer_stands_for_its_list(name):
    data = {i: [j * 7919 % (97 + i) / 4 for j in range(n)] for i, n in enumerate([4100, 30, 40])}
    buffers = run(name, data, change=partial(array, "d"))
    assert figures(buffers) == close(figures(run(name, data)), 1e-10, 1e-13)
