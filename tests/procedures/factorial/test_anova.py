"""`factorial_anova` against least squares in fractions, and against the tests that it contains."""

import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import ANY_NUMBER, CELLS, FLOATS, VISITS, assert_sound, close, figures, study

SEEDS = st.integers(0, 10**6)
DESIGNS = {
    "ancova": {"factors": ["arm"], "covariates": ["before", "age"]},
    "blocks": {"factors": ["arm", "sex"], "blocks": ["site", "day"], "covariates": ["before"]},
    "three-way": {"factors": ["arm", "sex", "site"]},
    "mixed": {"factors": ["arm", "week", "sex"], "covariates": ["before"], "subjects": "id"},
    "two-within": {"factors": ["week", "arm", "side"], "blocks": ["site"], "subjects": "id"},
}


def fitted(design, rows, **options):
    design = DESIGNS.get(design, design) if isinstance(design, str) else design
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    roles = {
        role: columns[names] if role == "subjects" else {name: columns[name] for name in names}
        for role, names in design.items()
    }
    return sc.factorial_anova(columns["y"], **roles, **options)


def rows_for(design, seed):
    factors = DESIGNS[design]["factors"]
    return study(seed, weeks=3 if "week" in factors else 1, sides=2 if "side" in factors else 1)


def pvalues(result):
    return {term.name: term.pvalue for term in result.terms}


def ss_residual(columns, y):
    """Gram-Schmidt, in fractions."""
    basis = []
    for vector in [*columns, y]:
        for other, norm in basis:
            slope = Fraction(sum(a * b for a, b in zip(vector, other))) / norm
            vector = [a - slope * b for a, b in zip(vector, other)]
        basis.append((vector, sum(a * a for a in vector)))
    return basis[-1][1]


def columns_of(term, rows, covariates):
    if set(term) & set(covariates):
        return [[row[term[0]] for row in rows]]
    levels = [sorted({row[name] for row in rows}) for name in term]
    return [
        [
            math.prod((row[n] == c) - (row[n] == of[0]) for n, c, of in zip(term, cell, levels))
            for row in rows
        ]
        for cell in product(*(of[1:] for of in levels))
    ]


@pytest.mark.parametrize("ss_type", [2, 3])
@pytest.mark.parametrize("design", ["ancova", "blocks", "three-way"])
def test_each_sum_of_squares_is_the_difference_of_two_fits(design, ss_type):
    rows, roles = rows_for(design, 1), DESIGNS[design]
    covariates, factors = roles.get("covariates", []), roles["factors"]
    terms = [term for size in range(4) for term in combinations(factors, size)]
    terms += [(name,) for name in (*roles.get("blocks", ()), *covariates)]

    def left_by(model):
        columns = [column for term in model for column in columns_of(term, rows, covariates)]
        return ss_residual(columns, [row["y"] for row in rows])

    result = fitted(design, rows, ss_type=ss_type)
    assert [term.name for term in result.terms] == [" × ".join(term) for term in terms[1:]]
    assert result.ss_error == close(float(left_by(terms)))
    for term, found in zip(terms[1:], result.terms):
        others = [t for t in terms if t != term and (ss_type == 3 or not set(term) <= set(t))]
        assert found.ss == close(float(left_by(others) - left_by([*others, term])))


@pytest.mark.parametrize("design", DESIGNS)
@given(seed=SEEDS, ss_type=st.sampled_from([2, 3]))
def test_the_order_of_rows_changes_no_p(design, seed, ss_type):
    rows = rows_for(design, seed % 3)
    shuffled = random.Random(seed).sample(rows, len(rows))
    found, expected = (pvalues(fitted(design, r, ss_type=ss_type)) for r in (shuffled, rows))
    assert found == close(expected, 1e-10)


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("column", ["y", "before"])
@pytest.mark.parametrize(
    "change",
    [
        Decimal,
        lambda v: v / 10,
        lambda v: Fraction(v, 7),
        lambda v: v * 2.0**-900,
        lambda v: v * 2.0**900,
        lambda v: v + 2.0**44,
        lambda v: v + 10**400,
    ],
)
def test_an_offset_or_a_unit_changes_no_p(design, column, change):
    rows = rows_for(design, 2)
    changed = [{**row, column: change(row[column])} for row in rows]
    assert pvalues(fitted(design, changed)) == close(pvalues(fitted(design, rows)), 1e-10)


def test_fractions_without_a_common_denominator():
    rows = [{**r, "y": r["y"] + Fraction(1, 10**3000 + i)} for i, r in enumerate(study(2, 3))]
    assert pvalues(fitted("mixed", rows)) == close(pvalues(fitted("mixed", study(2, 3))))


@given(seed=SEEDS)
def test_with_two_visits_the_interaction_is_the_t_test_on_the_changes(seed):
    rows = [row for row in study(seed, weeks=2) if row["arm"] != "c"]
    changes = {"a": [], "b": []}
    for first, second in zip(rows[::2], rows[1::2]):
        changes[first["arm"]].append(second["y"] - first["y"])
    result = fitted({"factors": ["arm", "week"], "subjects": "id"}, rows)
    assert result.terms[2].pvalue == close(sc.student_t_test(changes).pvalue, 1e-10)


@pytest.mark.parametrize("correction", ["greenhouse-geisser", "huynh-feldt", "none"])
@pytest.mark.parametrize("subjects", [9, 3])  # three are no more than the contrasts
def test_one_factor_within_subjects_is_the_repeated_measures_anova(correction, subjects):
    visits = {visit: values[:subjects] for visit, values in VISITS.items()}
    rows = [{"visit": v, "id": i, "y": y} for v in visits for i, y in enumerate(visits[v])]
    result = fitted({"factors": ["visit"], "subjects": "id"}, rows, correction=correction)
    expected = sc.repeated_measures_anova(visits, correction=correction)
    assert (result.pvalue, *result.df, result.n) == close((expected.pvalue, *expected.df, subjects))
    for pair, paired in zip(result.pairwise("visit"), sc.pairwise_paired_t(visits, adjust="holm")):
        assert (pair.pvalue_adjusted, *pair.interval) == close(
            (paired.pvalue_adjusted, *paired.interval), 1e-9
        )
    alone = sc.one_sample_t_test(visits["B"])
    assert tuple(result.marginal_means("visit")["B"].interval) == close(tuple(alone.interval))


@pytest.mark.parametrize("control", [None, "low"])
def test_two_factors_are_the_two_way_anova(control):
    rows = [{"dose": d, "sex": s, "y": y} for (d, s), values in CELLS.items() for y in values]
    result = fitted({"factors": ["dose", "sex"]}, rows, ss_type=3)
    expected = sc.two_way_anova(CELLS, ss_type=3)
    assert [t.pvalue for t in result.terms] == close([t.pvalue for t in expected.terms])
    pairs = result.pairwise("dose", control=control)
    assert [pair.pvalue_adjusted for pair in pairs] == close(
        [pair.pvalue_adjusted for pair in sc.pairwise_marginal_means(CELLS, control=control)], 1e-9
    )


def test_a_simple_effect_between_subjects_is_the_ancova_of_that_visit():
    rows = study(4, weeks=3)
    design = {"factors": ["arm", "week"], "covariates": ["before"], "subjects": "id"}
    visit = fitted({"factors": ["arm"], "covariates": ["before"]}, rows[2::3])
    simple = fitted(design, rows).pairwise("arm", at={"week": 2})
    assert figures(simple) == close(figures(visit.pairwise("arm")))


@pytest.mark.parametrize("ss_type", [2, 3])
def test_with_two_visits_the_interactions_are_the_ancova_of_the_changes(ss_type):
    rows = study(5, weeks=2)
    changes = [{**b, "y": b["y"] - a["y"]} for a, b in zip(rows[::2], rows[1::2])]
    ancova = fitted({"factors": ["arm"], "covariates": ["age"]}, changes)
    design = {"factors": ["arm", "week"], "covariates": ["age"], "subjects": "id"}
    result = fitted(design, rows, ss_type=ss_type)
    found = pvalues(result)
    assert list(found) == ["arm", "week", "arm × week", "age", "week × age"]
    assert [found["arm × week"], found["week × age"]] == close([*pvalues(ancova).values()])
    change = result.pairwise("week", at={"arm": "c"}).pair(1, 0)
    assert tuple(change.interval) == close(tuple(ancova.marginal_means("arm")["c"].interval))
    assert "The covariate age gave" in result.to_paper()
    assert "The week × age interaction gave" in result.to_paper()


def test_a_trend_that_the_covariate_explains_does_not_count_against_sphericity():
    rows = study(6, weeks=4)
    steeper = [{**row, "y": row["y"] + 5 * row["week"] * row["before"]} for row in rows]
    found, expected = (fitted("mixed", each).terms[1].epsilon for each in (steeper, rows))
    assert found == close(expected)
    assert 1 / 3 < expected < 1


def test_an_adjusted_mean_lies_on_the_common_slope_at_the_mean_of_the_covariate():
    x, y = [1, 2, 6, 5, 7, 12], [2, 5, 8, 9, 9, 15]
    slope, middle = (15 + 24) / (14 + 26), 5.5  # the sums of products and squares within groups
    result = sc.factorial_anova(y, {"arm": "aaabbb"}, covariates={"x": x})
    mean = result.marginal_means("arm", confidence=0.9)["a"]
    error = math.sqrt(result.ss_error / 3 * (1 / 3 + (3 - middle) ** 2 / 40))
    assert mean.estimate == close(5 + slope * (middle - 3))
    assert mean.interval.high - mean.estimate == close(sc.StudentT(3).isf(0.05) * error)
    against = result.pairwise("arm", control="a")
    assert (against.adjust, against.comparisons[0].pvalue) == ("bonferroni", close(result.pvalue))


def test_a_latin_square_takes_dunnetts_distribution():
    rows = [
        {"r": r, "c": c, "t": (r + c) % 4, "y": r * r + 3 * c + (r * 7 + c * c) % 5}
        for r, c in product(range(4), repeat=2)
    ]
    result = fitted({"factors": ["t"], "blocks": ["r", "c"]}, rows)
    assert (result.df, result.pairwise("t", control=0).test[:7]) == ((3, 6), "Dunnett")


def test_an_incomplete_subject_is_dropped_whole_and_counted_in_its_group():
    rows = study(5, weeks=3)
    gone = [rows[0]["id"], rows[-1]["id"]]
    result = fitted("mixed", [{**rows[0], "y": None}, *rows[1:-1]])
    expected = fitted("mixed", [row for row in rows if row["id"] not in gone])
    assert (result.terms, result.n) == (expected.terms, len(rows) // 3 - 2)
    assert f"(1 of 'a / F', 1 of 'c / M'): {gone[0]!r}, {gone[1]!r}." in result.notes[0]
    assert "fifth" not in " ".join(result.notes)
    many = [row for i, row in enumerate(rows) if i % 12]
    assert "a mixed model" in fitted({"factors": ["week"], "subjects": "id"}, many).notes[1]


@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("column", ["y", "arm", "id"])
def test_missing_rows_change_only_the_notes(design, column):
    rows = rows_for(design, 6)
    extra = {**rows[0], "y": None, "sex": "other", column: math.nan}
    result = fitted(design, [extra, *rows])
    assert result.terms == fitted(design, rows).terms
    assert "Dropped 1 row" in result.notes[0]


def test_an_exact_fit_shows_no_effect_that_is_only_rounding():
    x = [0.1 * i for i in (1, 5, 2, 8, 3, 9, 4, 6)]
    result = sc.factorial_anova([0.3 * v + 7 for v in x], {"g": "aabbaabb"}, covariates={"x": x})
    assert [term.pvalue for term in result.terms] == [1, 0]
    assert "only its limit" in result.notes[0]
    assert result.pairwise("g").comparisons[0].difference == 0


def test_a_close_fit_keeps_its_digits():
    x, noise = [1, 5, 2, 8, 3, 9, 4, 6], [1, 0, 3, 2, 0, 2, 5, 4]
    steep = [10**15 * a + b for a, b in zip(x, noise)]
    near, far = (
        sc.factorial_anova(y, {"g": "aabbaabb"}, covariates={"x": x}) for y in (noise, steep)
    )
    assert far.pvalue == close(near.pvalue)


def test_notes_warn_where_the_type_1_error_rate_is_inflated():
    steps = [-1.5, -0.5, 0.5, 1.5]

    def notes(small_sd):
        y = [*(small_sd * step for step in steps), *steps * 5]
        return sc.factorial_anova(y, {"g": "a" * 4 + "b" * 20}).notes

    assert (notes(1), notes(0.2)) == ((), ())
    assert "vary more in some groups" in notes(3)[0]
    rows = [
        {"id": i, "week": w, "y": (i % 7 - 3) * w + (i * w * w) % 3 / 9}
        for i, w in product(range(20), range(6))
    ]
    design = {"factors": ["week"], "subjects": "id"}
    assert fitted(design, rows).notes == ()
    assert "Sphericity" in fitted(design, rows, correction="none").notes[0]


Y, ARM = [1, 2, 4, 3, 5, 7, 6, 9], {"arm": "aaaabbbb"}


@pytest.mark.parametrize(
    ("factors", "options", "kind", "words"),
    [
        (ARM, {"covariates": {"dose": [0] * 4 + [5] * 4}}, sc.UndefinedError, "'dose' is constant"),
        (
            ARM,
            {"covariates": {"kg": [v / 10 for v in Y[::-1]], "g": [v * 100 for v in Y[::-1]]}},
            sc.UndefinedError,
            "'g' is constant, or the other terms determine it",
        ),
        (ARM, {"blocks": {"pen": "ppqqrrss"}}, sc.UndefinedError, "nested"),
        ({**ARM, "sex": "FFMMFFFF"}, {}, sc.UndefinedError, r"\('b', 'M'\) is empty"),
        ({**ARM, "no": "12341234"}, {}, sc.UndefinedError, "no degree of freedom"),
        ({"arm": "aaaaaaaa"}, {}, sc.UndefinedError, "'arm' has only 'a'"),
        ({"arm": "aabb"}, {}, sc.DataError, "4 entries, and there are 8"),
        ("aaaabbbb", {}, sc.DataError, "must map each name"),
        ({}, {}, sc.StatsError, "one to three factors"),
        (ARM, {"blocks": ARM}, sc.DataError, "'arm' occurs twice"),
        (ARM, {"covariates": {"x": "pqpqpqpq"}}, sc.DataError, "'x', row 1: 'p' is text"),
        (ARM, {"covariates": {"x": [math.inf, *Y[1:]]}}, sc.DataError, "row 1: inf"),
        (ARM, {"covariates": {"x": [None] * 8}}, sc.DataError, "No row has"),
        (ARM, {"subjects": "11221122"}, sc.DataError, "twice.*average_by=.*several columns"),
        (ARM, {"subjects": "12341234", "covariates": {"x": Y}}, sc.DataError, "'x' varies within"),
        (
            {**ARM, "week": "12121212"},
            {"subjects": "11233244"},
            sc.DataError,
            "No subject.*'arm' is meant to vary within",
        ),
        (ARM, {"ss_type": 1}, sc.StatsError, "ss_type must be 2 or 3"),
        (ARM, {"correction": "gg"}, sc.StatsError, "correction must be"),
    ],
)
def test_a_design_without_a_fit_is_named(factors, options, kind, words):
    with pytest.raises(kind, match=words):
        sc.factorial_anova(Y, factors, **options)


@pytest.mark.parametrize(
    "roles",
    [
        {"factors": {"x": range(900), "g": "ab" * 450}},
        {"factors": {"x": range(900)}, "subjects": "a" * 900},
        {"factors": {"g": "ab" * 450}, "blocks": {n: [i // 2 for i in range(900)] for n in "pq"}},
    ],
)
def test_too_many_levels_are_refused(roles):
    with pytest.raises(sc.LimitError, match="400"):
        sc.factorial_anova(range(900), **roles)


@pytest.mark.parametrize(
    ("factor", "at", "words"),
    [
        ("before", None, "no factor 'before'"),
        ("arm", {"arm": "a"}, "the one compared"),
        ("arm", {"week": 9}, "no group 9"),
        ("arm", 2, "must map"),
    ],
)
def test_the_methods_check_their_arguments(factor, at, words):
    with pytest.raises(sc.StatsError, match=words):
        fitted("mixed", study(1, 3)).pairwise(factor, at=at)


@pytest.mark.parametrize("design", DESIGNS)
def test_a_stored_result_still_computes(design):
    result, first = fitted(design, rows_for(design, 1)), DESIGNS[design]["factors"][0]
    stored = pickle.loads(pickle.dumps(result))
    assert (stored, hash(stored)) == (result, hash(result))
    assert stored.pairwise(first) == result.pairwise(first)
    assert result.to_records()[0]["df2"] == result.df_error * result.terms[0].epsilon


@given(data=st.data(), has_subjects=st.booleans())
def test_any_input_gives_a_sound_result_or_one_of_our_errors(data, has_subjects):
    numbers = data.draw(st.sampled_from([FLOATS, ANY_NUMBER, st.integers(1, 2)]))
    y = data.draw(st.lists(numbers, min_size=18, max_size=18))
    x = data.draw(st.lists(numbers, min_size=6, max_size=6))
    try:
        result = sc.factorial_anova(
            y,
            {"arm": "aaabbb" * 3, "week": sorted("123" * 6)},
            covariates={"x": x * 3},
            subjects="pqrstu" * 3 if has_subjects else None,
        )
    except sc.StatsError as error:
        assert str(error).endswith(".")
    else:
        for part in (result, *map(result.pairwise, ("arm", "week"))):
            assert_sound(part)
            assert "nan" not in str(part) + part.to_paper()
