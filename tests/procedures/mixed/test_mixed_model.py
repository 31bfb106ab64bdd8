"""`mixed_model` against the classical tests that it contains, and against its own likelihood."""

import math
import pickle
import random
from fractions import Fraction
from itertools import product

import mpmath
import pytest

import stats_core as sc

from support import close, figures, split_plot, study, with_drop_outs

VISITS = {"factors": ["arm", "week"], "covariates": ["before"], "subjects": "id"}
PLOTS = {"factors": ["water", "seed"], "blocks": ["field"], "clusters": "plot"}
CLUSTERS = {"factors": ["arm", "week"], "covariates": ["before"], "clusters": "id"}


def fitted(design, rows, function=sc.mixed_model, **options):
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    roles = {
        role: columns[names] if isinstance(names, str) else {name: columns[name] for name in names}
        for role, names in design.items()
    }
    return function(columns["y"], **roles, **options)


def f_tests(result):
    return [figure for t in result.terms for figure in (t.df, t.df_error, t.statistic, t.pvalue)]


def trial(seed=1):
    return with_drop_outs(study(seed, weeks=3), seed)


@pytest.mark.parametrize("fields", [2, 3, 4, 5])  # 2 and 4 degrees of freedom are singularities
def test_a_balanced_split_plot_gives_the_classical_tests(fields):
    rows = split_plot(fields)
    result = fitted(PLOTS, rows)
    design = {"factors": ["water", "seed"], "blocks": ["field"], "subjects": "plot"}
    whole = fitted(design, rows, sc.factorial_anova)
    within = fitted(
        {"factors": ["water", "seed"], "subjects": "plot"},
        rows,
        sc.factorial_anova,
        correction="none",
    )
    for ours, classical in zip(result.terms, (whole.terms[0], *within.terms[1:], whole.terms[3])):
        assert (ours.df, ours.df_error, ours.pvalue, ours.partial_eta_squared) == close(
            (classical.df, classical.df_error, classical.pvalue, classical.partial_eta_squared)
        )
    residual = within.terms[1].ss / 2 / within.terms[1].statistic
    assert result.residual_variance == close(residual)
    assert result.cluster_variance == close((whole.ss_error / whole.df_error - residual) / 3)
    assert result.intraclass_correlation == close(
        result.cluster_variance / (result.cluster_variance + residual)
    )
    pair = result.pairwise("seed").pair("oat", "rye")  # with the pooled error of the subplots
    assert pair.statistic == close(abs(pair.difference) / math.sqrt(residual / (2 * fields)))
    assert (pair.df, result.n_clusters) == ((4 * (fields - 1),), 2 * fields)


def test_without_a_missed_visit_each_visit_has_its_own_ancova():
    rows = study(2, weeks=3)
    result = fitted(VISITS, rows)
    for week in range(3):
        ancova = fitted(
            {"factors": ["arm"], "covariates": ["before"]}, rows[week::3], sc.factorial_anova
        )
        assert figures(result.pairwise("arm", at={"week": week})) == close(
            figures(ancova.pairwise("arm"))
        )
        assert result.covariance[week][week] == close(ancova.ss_error / ancova.df_error)
    classical = fitted(VISITS, rows, sc.factorial_anova, ss_type=3)
    assert [t.name for t in result.terms] == [t.name for t in classical.terms]
    assert (result.pvalue, result.terms[3].pvalue) == close(
        (classical.pvalue, classical.terms[3].pvalue)
    )
    assert figures(result.pairwise("week")) == close(figures(classical.pairwise("week")))


@pytest.mark.parametrize("per_arm", [3, 4, 9])  # which leave 2, 4 and 14 degrees of freedom
def test_the_interaction_of_two_groups_is_hotellings_test(per_arm):
    generator = random.Random(per_arm)
    values = [
        [[generator.gauss(0, 1 + week) for week in range(4)] for _ in range(per_arm)] for _ in "ab"
    ]
    rows = [
        {"arm": arm, "id": (arm, i), "week": week, "y": values[arm][i][week]}
        for arm, i, week in product(range(2), range(per_arm), range(4))
    ]
    changes = [[mpmath.matrix([y - s[0] for y in s[1:]]) for s in arm] for arm in values]
    means = [sum(arm[1:], arm[0]) / per_arm for arm in changes]
    products = [(c - mean) * (c - mean).T for arm, mean in zip(changes, means) for c in arm]
    difference, df = means[0] - means[1], 2 * per_arm - 2
    t_squared = (
        per_arm / 2 * (difference.T * (sum(products[1:], products[0]) / df) ** -1 * difference)[0]
    )
    term = fitted({"factors": ["arm", "week"], "subjects": "id"}, rows).terms[2]
    assert (term.df, term.df_error, term.statistic) == close(
        (3, df - 2, float(t_squared) * (df - 2) / (3 * df)), 1e-9
    )


def restricted_log_likelihood(rows, covariance):
    """From the whole covariance matrix of the rows, for a mean in each cell."""
    cells = sorted({(row["arm"], row["week"]) for row in rows})
    x = mpmath.fp.matrix([[(row["arm"], row["week"]) == cell for cell in cells] for row in rows])
    y = mpmath.fp.matrix([row["y"] for row in rows])
    v = mpmath.fp.matrix(
        [[covariance(a, b) if a["id"] == b["id"] else 0 for a in rows] for b in rows]
    )
    precision = v**-1
    information = x.T * precision * x
    residuals = y - x * information**-1 * x.T * precision * y
    determinants = mpmath.fp.det(v) * mpmath.fp.det(information)
    return -(math.log(determinants) + (residuals.T * precision * residuals)[0]) / 2


@pytest.mark.parametrize("role", ["subjects", "clusters"])
def test_the_estimates_maximise_the_restricted_likelihood(role):
    rows = [r for r in with_drop_outs(study(3, weeks=2), 3) if r["arm"] != "c" and r["sex"] == "F"]
    result = fitted({"factors": ["arm", "week"], role: "id"}, rows)
    assert len(rows) < 2 * len({row["id"] for row in rows})
    if role == "subjects":
        (first, shared), (_, second) = result.covariance
        theta = [shared, first - shared, second - shared]
    else:
        theta = [result.cluster_variance, result.residual_variance]

    def at(shared, *own):
        return restricted_log_likelihood(
            rows, lambda a, b: shared + (own[a["week"] % len(own)] if a is b else 0)
        )

    best = at(*theta)
    for i, factor in product(range(len(theta)), (0.999, 1.001)):
        assert at(*(t * factor if j == i else t for j, t in enumerate(theta))) < best


def test_drop_outs_at_the_last_visit_are_filled_in_by_the_regression_on_the_first():
    """The mean of the second visit is Anderson's (1957) estimate, and not that of who stayed."""
    first, second = [1, 2, 4, 5, 7, 8, 11, 14], [2, 2, 6, 5, 9]
    line = sc.linear_regression(first[:5], second)
    result = sc.mixed_model(
        first + second, {"week": [1] * 8 + [2] * 5}, subjects=[*range(8), *range(5)]
    )
    means = result.marginal_means("week")
    assert means[2].estimate == close(line.intercept + line.slope * 6.5, 1e-9)
    assert (result.n, result.visits, result.n_observed) == (8, (1, 2), (8, 5))
    assert [mean.n for mean in means.values()] == [8, 5]
    assert "under 15 degrees of freedom" in result.notes[0]


@pytest.mark.parametrize("design", [VISITS, CLUSTERS])
def test_the_order_of_rows_changes_no_p(design):
    rows, design = trial(), {**design, "blocks": ["day"]}
    shuffled = random.Random(0).sample(rows, len(rows))
    found, expected = fitted(design, shuffled), fitted(design, rows)
    assert f_tests(found) == close(f_tests(expected), 1e-10)
    assert found.notes == expected.notes


@pytest.mark.parametrize("design", [VISITS, CLUSTERS])
@pytest.mark.parametrize("column", ["y", "before"])
@pytest.mark.parametrize(
    "change",
    [lambda v: v / 10, lambda v: v * 2.0**-900, lambda v: v * 2.0**900, lambda v: v + 10**400],
)
def test_an_offset_or_a_unit_changes_no_p(design, column, change):
    rows = trial()
    found = fitted(design, [{**row, column: change(row[column])} for row in rows])
    expected = fitted(design, rows)
    assert f_tests(found) == close(f_tests(expected), 1e-10)
    assert [p.pvalue for p in found.pairwise("arm")] == close(
        [p.pvalue for p in expected.pairwise("arm")], 1e-9
    )
    assert "nan" not in str(found)


def test_subjects_may_differ_far_more_than_their_visits_do():
    """In the limit, clusters are as good as blocks."""

    def spread_out(step):
        rows = with_drop_outs(study(4, weeks=2), 4)
        return [{**row, "y": row["y"] + step * int(row["id"][1:])} for row in rows]

    in_blocks = fitted({"factors": ["week"], "blocks": ["id"]}, spread_out(0), sc.factorial_anova)
    in_clusters = fitted({"factors": ["week"], "clusters": "id"}, spread_out(10**7))
    assert f_tests(in_clusters) == close(f_tests(in_blocks)[:4], 1e-5)
    far, farther = (
        fitted({"factors": ["week"], "subjects": "id"}, spread_out(10**e)) for e in (4, 5)
    )
    assert f_tests(farther) == close(f_tests(far), 1e-3)


def test_a_cluster_variance_stops_at_zero():
    y, arm = [1, 9, 2, 7, 3, 8, 6, 12, 5, 14, 4, 13], [*"aaaaaabbbbbb"]
    result = sc.mixed_model(y, {"arm": arm}, clusters=[i // 2 for i in range(12)])
    pooled = sc.fisher_anova([y[:6], y[6:]])
    assert (result.cluster_variance, result.intraclass_correlation) == (0, 0)
    assert (result.statistic, result.df_error) == close((pooled.statistic, 4))
    assert "estimated as 0" in result.notes[0]


def test_two_within_subject_factors_make_the_visits():
    rows = with_drop_outs(study(5, weeks=2, sides=2), 5)
    result = fitted({"factors": ["week", "side"], "subjects": "id"}, rows)
    assert (result.within, result.visits) == (("week", "side"), ((0, 0), (0, 1), (1, 0), (1, 1)))
    assert sum(result.n_observed) == len(rows)
    assert result.to_dict()["covariance"][0][1] == result.covariance[1][0]


def test_a_missing_value_is_a_missed_visit():
    rows = study(6, weeks=3)
    blanked = [{**r, "y": None} if i % 7 == 6 or r["id"] == "s1" else r for i, r in enumerate(rows)]
    found, expected = (
        fitted(VISITS, r) for r in (blanked, [r for r in blanked if r["y"] is not None])
    )
    assert f_tests(found) == f_tests(expected)
    assert "Dropped 1 subject of" in found.notes[0]
    assert "rows with a missing value" in found.notes[1]


def test_against_a_control_the_pairs_take_bonferronis_bound():
    result = fitted(CLUSTERS, trial())
    against, pair = result.pairwise("arm", control="a"), result.pairwise("arm").pair("b", "a")
    single = 2 * sc.StudentT(*pair.df).sf(pair.statistic / math.sqrt(2))
    assert against.pair("b", "a").pvalue_adjusted == close(min(1, 2 * single), 1e-9)


def test_a_stored_result_fits_again_when_it_is_asked_for_means():
    result = fitted(VISITS, trial())
    stored = pickle.dumps(result)
    assert b"Decimal" not in stored
    assert pickle.loads(stored) == result
    assert pickle.loads(stored).pairwise("week") == result.pairwise("week")


def test_progress_rises_to_the_end():
    calls = []
    fitted(VISITS, trial(), progress=lambda done, total: calls.append(Fraction(done, total)))
    assert calls == sorted(calls)
    assert len(calls) > 10
    assert calls[-1] == 1


def test_notes_warn_of_what_inflates_the_error_rate():
    generator = random.Random(1)

    def notes(cluster_sds, varying):
        rows = []
        for cluster, sd in enumerate(cluster_sds):
            level, effect = generator.gauss(0, sd), generator.gauss(0, varying)
            for row in range(12):
                y = generator.gauss(level + effect * (row % 2 - 0.5), 1)
                rows.append({"y": y, "arm": cluster < 6, "dose": row % 2, "id": cluster})
        return " ".join(fitted({"factors": ["arm", "dose"], "clusters": "id"}, rows).notes)

    assert notes([1] * 24, 0) == ""
    assert "vary more in some groups" in notes([6] * 6 + [1] * 18, 0)
    assert "The effect of 'dose' seems to vary" in notes([1] * 24, 2)
    rows = [{**r, "y": r["y"] * (9 if r["arm"] == "a" else 1)} for r in study(1, weeks=2)]
    assert "vary more in some groups" in fitted(VISITS, rows[12:]).notes[0]


def test_a_note_says_where_the_scaling_of_f_breaks_down():
    """Two fields of three plots leave two degrees of freedom, at which F has no mean."""
    generator = random.Random(3)
    rows = [
        {"field": f, "water": w, "plot": (f, w), "seed": s, "y": generator.gauss(0, 1)}
        for f, w, s in product(range(2), range(3), range(4))
    ]
    assert "too few" not in str(fitted(PLOTS, rows).notes)
    assert "too few for Kenward and Roger's method in the test of 'water'" in str(
        fitted(PLOTS, rows[1:])
    )


Y = [1, 2, 4, 3, 5, 7, 6, 9]
ARM = {"arm": [*"aaaabbbb"]}


@pytest.mark.parametrize(
    ("factors", "options", "error", "words"),
    [
        (ARM, {}, sc.StatsError, "exactly one of subjects and clusters"),
        (ARM, {"subjects": Y, "clusters": Y}, sc.StatsError, "exactly one"),
        (ARM, {"clusters": "xxxxyyyy"}, sc.UndefinedError, "not also the groups"),
        (ARM, {"clusters": range(8)}, sc.UndefinedError, "rows that differ within a cluster"),
        (ARM, {"clusters": "pqpqpqpq", "blocks": {"b": "pqpqpqpq"}}, sc.UndefinedError, "blocks"),
        (ARM, {"clusters": "ppqqrrss", "covariates": {"x": Y}}, sc.UndefinedError, "exactly"),
        (ARM, {"clusters": "ppqq"}, sc.DataError, "clusters has 4 entries"),
        (ARM, {"clusters": "ppqqrrss", "progress": 1}, sc.StatsError, "progress"),
        ({"week": [1, 2, 3, 4] * 2}, {"subjects": "xxxxyyyy"}, sc.UndefinedError, "to clusters="),
        (
            {"week": [1, 2] * 4},
            {"subjects": "ppqqrrss", "covariates": {"first": [1, 1, 4, 4, 5, 5, 6, 6]}},
            sc.UndefinedError,
            "At week 1: The terms fit every value exactly",
        ),
    ],
)
def test_what_cannot_be_fitted_is_refused(factors, options, error, words):
    with pytest.raises(error, match=words):
        sc.mixed_model(Y, factors, **options)


def test_visits_that_no_subject_shares_or_that_determine_each_other_are_refused():
    rows = study(1, weeks=3)
    apart = [r for r in rows if r["week"] != 2 * (int(r["id"][1:]) % 2)]
    copied = [{**r, "y": rows[i - 1]["y"] + 1} if r["week"] == 2 else r for i, r in enumerate(rows)]
    for each in (apart, copied):
        with pytest.raises(sc.UndefinedError, match="covariances of 3 visits cannot be estimated"):
            fitted({"factors": ["week"], "subjects": "id"}, each)
    with pytest.raises(sc.UndefinedError, match=r"At week 20 there are too few subjects \(1\)"):
        fitted(VISITS, [*rows[:2], {**rows[2], "week": 20}, *rows[3:]])
    emptied = [r for r in rows if (r["arm"], r["week"]) != ("b", 2)]
    with pytest.raises(sc.UndefinedError, match=r"At week 2: .*'b'"):
        fitted(VISITS, emptied)


def test_the_limits_are_refused_at_once():
    with pytest.raises(sc.LimitError, match=r"13 visits.*up to 12.*clusters="):
        fitted(VISITS, study(1, weeks=13))
    with pytest.raises(sc.LimitError, match=r"108 fixed effects.*up to 100"):
        fitted({"factors": ["arm", "day", "week"], "subjects": "id"}, study(1, weeks=12))
    with pytest.raises(sc.LimitError, match=r"201 fixed effects.*up to 200"):
        sc.mixed_model(range(402), {"arm": [*range(201)] * 2}, clusters=[*range(134)] * 3)
