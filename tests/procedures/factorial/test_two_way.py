"""The expected figures are those of R's car::Anova."""

import math
import pickle
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import (
    ANY_NUMBER,
    CELLS,
    FLOATS,
    TWO_FACTOR,
    TYPES_SCALES_AND_OFFSETS,
    UNITLESS,
    assert_sound,
    close,
    figures,
)

WITH_A_HOLE = {cell: values for cell, values in CELLS.items() if cell != ("mid", "M")}
MODELS = [{}, {"ss_type": 3}, {"interaction": False}]


@pytest.mark.parametrize(
    ("cells", "options", "sums", "pvalues"),
    [
        (
            CELLS,
            {},
            [108.96019831341, 126.38570336391, 14.95596330275, 80.36666666667],
            [0.0024833960419402, 0.0003462725786485, 0.3028025839390047],
        ),
        (
            CELLS,
            {"ss_type": 3},
            [123.39633027523, 114.12513661202, 14.95596330275, 80.36666666667],
            [1.484753823819e-03, 5.402126199965e-04, 3.028025839390e-01],
        ),
        (
            WITH_A_HOLE,
            {"interaction": False},
            [107.27994227994, 79.37716450216, 81.83116883117],
            [0.002840612258795, 0.002448380496709],
        ),
    ],
)
def test_unbalanced_data(cells, options, sums, pvalues):
    result = sc.two_way_anova(cells, **options)
    assert [*(term.ss for term in result.terms), result.ss_error] == close(sums, 1e-11)
    assert [term.pvalue for term in result.terms] == close(pvalues, 1e-11)
    assert result.terms[0].partial_eta_squared == close(sums[0] / (sums[0] + sums[-1]), 1e-11)
    assert (result.pvalue, result.df) == (result.terms[0].pvalue, (2, result.df_error))
    assert pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("options", MODELS)
@given(order=st.permutations(list(CELLS)))
def test_the_order_of_levels_and_factors_changes_nothing(options, order):
    first, second, *both = (term.statistic for term in sc.two_way_anova(CELLS, **options).terms)
    swapped = sc.two_way_anova({cell[::-1]: CELLS[cell] for cell in order}, **options)
    assert [term.statistic for term in swapped.terms] == close([second, first, *both], 1e-10)


@given(st.lists(st.tuples(*[st.integers(0, 20)] * 3), min_size=2, max_size=7))
def test_one_value_to_a_cell_is_the_uncorrected_repeated_measures_anova(subjects):
    cells = {
        (i, j): [value] for j, subject in enumerate(subjects) for i, value in enumerate(subject)
    }
    result = sc.two_way_anova(cells, interaction=False)
    expected = sc.repeated_measures_anova(list(zip(*subjects)), correction="none")
    assert (result.statistic, result.pvalue) == close((expected.statistic, expected.pvalue), 1e-9)


@pytest.mark.parametrize("name", TWO_FACTOR)
@pytest.mark.parametrize("interaction", [True, False])
@pytest.mark.parametrize("change", TYPES_SCALES_AND_OFFSETS)
def test_type_scale_and_offset_change_no_statistic(name, interaction, change):
    changed = {cell: list(map(change, values)) for cell, values in CELLS.items()}
    found, expected = (
        getattr(sc, name)(cells, interaction=interaction) for cells in (changed, CELLS)
    )
    assert figures(found, UNITLESS) == close(figures(expected, UNITLESS), 1e-9)


@pytest.mark.parametrize("name", TWO_FACTOR)
def test_counts_and_summaries_stand_for_the_values(name):
    procedure = getattr(sc, name)
    counts = sc.Groups.from_counts({cell: Counter(values) for cell, values in CELLS.items()})
    summaries = sc.Groups.from_summaries(
        {cell: sc.Summary.of(values) for cell, values in CELLS.items()}
    )
    for cells in (counts, summaries):
        assert figures(procedure(cells)) == close(figures(procedure(CELLS)), 1e-9)


@pytest.mark.parametrize("interaction", [True, False])
def test_an_exact_fit_shows_no_effect_that_is_only_rounding(interaction):
    cells = {(i, j): [0.1 * i + 0.7] * (2 + i + j) for i in range(3) for j in range(2)}
    result = sc.two_way_anova(cells, interaction=interaction)
    assert [term.pvalue for term in result.terms] == [0, 1, 1][: len(result.terms)]
    assert "only its limit" in " ".join(result.notes)


def test_small_cells_that_vary_most_get_a_note():
    cells = {(i, j): [v / 9 for v in range(20)] for i in range(2) for j in range(2)}
    assert sc.two_way_anova(cells).notes == ()
    assert "smaller cells vary most" in sc.two_way_anova({**cells, (0, 0): [-9, 1, 12]}).notes[0]


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        (WITH_A_HOLE, {}, r"\('mid', 'M'\) is empty.*interaction=False"),
        ({cell: values[:1] for cell, values in CELLS.items()}, {}, "one value.*interaction=False"),
        ({(0, 0): [1, 2], (1, 1): [3, 5]}, {"interaction": False}, "share no level"),
        ({(0, 0): [1, 2], (1, 0): [3, 5]}, {}, "two or more levels"),
        ({(0, 0): [1], (1, 0): [3], (1, 1): [4]}, {"interaction": False}, "no degree of freedom"),
        ({"a": [1, 2], "b": [3, 4]}, {}, "must be a pair"),
        (CELLS, {"ss_type": 1}, "ss_type must be 2 or 3"),
    ],
)
def test_a_design_without_a_fit_is_named(cells, options, words):
    with pytest.raises(sc.StatsError, match=words):
        sc.two_way_anova(cells, **options)


@pytest.mark.parametrize(("size", "expected"), [(1.5e308, 1.5e308), (10**400, math.inf)])
def test_marginal_means_overflow_only_beyond_the_largest_float(size, expected):
    cells = {
        (level, sex): [value, value]
        for level, value in [("a", size), ("b", -size)]
        for sex in ("F", "M")
    }
    pair = sc.pairwise_marginal_means(cells).pair("a", "b")
    assert (pair.center1, pair.center2) == (close(expected), close(-expected))


def test_unbounded_intervals_still_give_a_report():
    cells = {("a", "F"): [1], ("a", "M"): [3], ("b", "F"): [9], ("b", "M"): [20]}
    report = sc.compare(cells, method="blocks", alpha=1e-320)
    assert "nan" not in report.to_html()


@pytest.mark.parametrize("name", TWO_FACTOR)
@given(data=st.data(), interaction=st.booleans())
def test_any_input_gives_a_sound_result_or_one_of_our_errors(name, data, interaction):
    values = data.draw(st.sampled_from([FLOATS, ANY_NUMBER, st.integers(1, 2)]))
    cells = {cell: data.draw(st.lists(values, min_size=1, max_size=3)) for cell in CELLS}
    try:
        result = getattr(sc, name)(cells, interaction=interaction)
    except sc.StatsError as error:
        assert str(error).endswith(".")
    else:
        assert_sound(result)
        assert "nan" not in str(result)
