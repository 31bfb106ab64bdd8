"""An option means the same wherever it has the same name, and a result repeats it."""

import inspect
import math
import re
from dataclasses import fields
from functools import partial

import pytest

import stats_core as sc
from stats_core.analysis.named import methods_of

from support import FUNCTIONS, SURVEY, UNEVEN, VISITS, close, options_of

X, Y = UNEVEN["B"], UNEVEN["C"]
WORDS = {"a": "ynnynynn", "b": "yyyynyyy"}
OUTCOMES = {label: [int(word == "y") for word in sample] for label, sample in WORDS.items()}
TABLE = [[11, 9], [4, 16]]
CALLS = {
    "binomial_test": (7, 20),
    "bootstrap": (X, max),
    "chi_squared_test": (TABLE,),
    "cochran_q": (OUTCOMES,),
    "contrast": (UNEVEN, "linear"),
    "fisher_exact_test": (TABLE,),
    "friedman": (VISITS,),
    "goodness_of_fit": ([7, 20],),
    "jonckheere_terpstra": ([X[:4], Y[:4], X[4:7]],),
    "mcnemar": (OUTCOMES,),
    "one_sample_t_test": (X,),
    "permutation_test": ([X, Y], lambda x, y: min(x) - min(y)),
    "proportions_test": (TABLE,),
    "trimmed_anova": (UNEVEN,),
    **dict.fromkeys(["brunner_munzel", "kolmogorov_smirnov", "yuen_test"], (X, Y)),
    **dict.fromkeys(["cohens_d", "geometric_mean_ratio"], (X, Y)),
    "eta_squared": (UNEVEN,),
    **dict.fromkeys(
        ["paired_t_test", "sign_test", "wilcoxon_signed_rank"], (VISITS["A"], VISITS["D"])
    ),
}


def call(name, **options):
    quick = {"resamples": 99} if "resamples" in options_of(name) else {}
    return getattr(sc, name)(*CALLS[name], **quick, **options)


@pytest.mark.parametrize(
    ("option", "default"),
    [
        ("resamples", 9999),
        ("seed", 0),
        ("mu", 0),
        ("confidence", 0.95),
        ("alternative", "two-sided"),
        ("continuity", True),
        ("adjust", "bonferroni"),
    ],
)
def test_one_default(option, default):
    # A ratio is tested against 1, and many data sets have no intervals to match Bonferroni's p.
    exceptions = {"mu": ["ratio_test"], "adjust": ["compare_changes", "compare_many"]}.get(
        option, []
    )
    takers = [name for name in FUNCTIONS if option in options_of(name) and name not in exceptions]
    found = {inspect.signature(getattr(sc, name)).parameters[option].default for name in takers}
    assert found == {default}


@pytest.mark.parametrize("name", CALLS)
def test_a_result_is_whole_under_each_method(name):
    for options in methods_of(getattr(sc, name)).values() or [{}]:
        result = call(name, **options)
        for field in fields(result):
            assert getattr(result, field.name) is not None or "None" in field.type, field.name
        assert "None" not in " ".join(str(result).split()).replace("None was as extreme", "")
        if hasattr(result, "method") and "method" in options:
            assert options["method"] in (result.method, "auto")
        if hasattr(result, "pvalue"):
            assert result.pvalue == close(math.exp(result.log_pvalue))


@pytest.mark.parametrize("name", CALLS)
def test_a_bad_option_is_named(name):
    for option in {"alternative", "method", "interval", "continuity"} & {*options_of(name)}:
        with pytest.raises(sc.StatsError, match=f"^{option} must"):
            call(name, **{option: "?"})


@pytest.mark.parametrize(
    "test",
    [
        partial(sc.yuen_test, X, Y),
        partial(sc.brunner_munzel, SURVEY["A"], SURVEY["E"]),
        partial(sc.contrast, UNEVEN, [1, -1, 1, -1]),
        partial(sc.mcnemar, [[5, 4], [11, 5]], method="normal"),
        partial(sc.wilcoxon_signed_rank, X, mu=22, method="normal", continuity=False),
    ],
    ids=lambda test: test.func.__name__,
)
def test_the_sides_of_a_symmetric_distribution(test):
    less, greater = test(alternative="less"), test(alternative="greater")
    assert less.pvalue == close(test().pvalue / 2)
    assert less.pvalue + greater.pvalue == close(1)
    if less.interval is not None:
        both = test(confidence=0.9).interval
        assert (greater.interval.low, less.interval.high) == close((both.low, both.high), 1e-9)
        assert less.interval.low in (-math.inf, -1, 0)
        assert greater.interval.high in (math.inf, 1)


@pytest.mark.parametrize(
    "test", [sc.proportions_test, sc.pairwise_proportions, sc.pairwise_mcnemar, sc.mcnemar]
)
@pytest.mark.parametrize(("success", "difference"), [("y", -0.5), ("n", 0.5)])
def test_success_names_yes_among_bare_words(test, success, difference):
    result = test({label: list(sample) for label, sample in WORDS.items()}, success=success)
    (pair,) = result if isinstance(result, sc.PosthocResult) else [result]
    assert pair.difference == difference
    assert re.search(f"(yes|success): {success}", str(result))


@pytest.mark.parametrize(
    ("procedure", "test", "data"),
    [
        (sc.pairwise_yuen, sc.yuen_test, UNEVEN),
        (sc.pairwise_mcnemar, sc.mcnemar, {**OUTCOMES, "c": [0, 1] * 4}),
    ],
)
def test_unadjusted_pairs_have_each_its_own_interval(procedure, test, data):
    for pair in procedure(data, adjust="none"):
        alone = test(data[pair.first], data[pair.second]).interval
        assert (pair.interval.low, pair.interval.high) == close((alone.low, alone.high))


@pytest.mark.parametrize("name", [name for name in CALLS if "progress" in options_of(name)])
def test_work_that_counts_or_draws_reports_its_end(name):
    for method in {"exact", "permutation", "bootstrap"} & {*methods_of(getattr(sc, name))} or [""]:
        seen, options = [], {"method": method} if method else {}
        call(name, progress=lambda *both, seen=seen: seen.append(both), **options)
        assert seen[-1][0] == seen[-1][1] > 0


@pytest.mark.parametrize("name", [name for name in CALLS if "resamples" in options_of(name)])
def test_a_sampled_result_says_so(name):
    sampled = {"permutation", "bootstrap"} & {*methods_of(getattr(sc, name))}
    options = {"method": sampled.pop()} if sampled else {}
    result = getattr(sc, name)(*CALLS[name], resamples=19, **options)
    assert any("from 19 random" in note for note in result.notes)
