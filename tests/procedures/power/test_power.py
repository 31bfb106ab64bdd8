"""The worked powers are from SciPy's noncentral distributions and binomial sums."""

import math
import pickle
import re
from fractions import Fraction
from itertools import accumulate, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stats_core as sc

from support import OPTION_VALUES, assert_sound, close, options_of

# Each function with its assumptions, the name and size of an effect, a size, and the power there.
WORKED = [
    (sc.power_t_test, {}, "difference", 0.5, 64, 0.801459557922254),
    (sc.power_t_test, {"sd": 1.5}, "difference", 1, (10, 30), 0.4285149828401106),
    (
        sc.power_t_test,
        {"design": "matched", "alternative": "greater"},
        "difference",
        0.5,
        20,
        0.6951493382443412,
    ),
    (
        sc.power_t_test,
        {"alternative": "less", "alpha": 0.01},
        "difference",
        -2,
        8,
        0.8987374035915225,
    ),
    (sc.power_t_test, {}, "difference", 0.01, 200_000, 0.885377670515772),
    (sc.power_anova, {"k": 4}, "cohens_f", 0.25, 45, 0.8039869128651759),
    (sc.power_anova, {"k": 12, "alpha": 0.01}, "cohens_f", 0.8, 5, 0.9288085594781434),
    (sc.power_proportions, {"baseline": 0.04}, "difference", 0.006, 20_000, 0.8408346572414203),
    (
        sc.power_proportions,
        {"baseline": 0.75, "alternative": "less"},
        "difference",
        -0.2,
        (60, 120),
        0.8526324792434474,
    ),
    (sc.power_mcnemar, {"discordant": 0.15}, "difference", 0.02, 3000, 0.796268452223247),
    (
        sc.power_mcnemar,
        {"discordant": 0.3, "alternative": "greater"},
        "difference",
        0.15,
        80,
        0.7571720526965956,
    ),
]
worked = pytest.mark.parametrize(("function", "given", "name", "effect", "n", "power"), WORKED)


def binomial(x, n, p):
    return math.comb(n, x) * p**x * (1 - p) ** (n - x)


@worked
def test_each_of_power_and_effect_gives_the_other(function, given, name, effect, n, power):
    result = function(**given, **{name: effect}, n=n)
    assert (result.n, result.power) == (n, close(power, 1e-8))
    assert function(**given, n=n, power=power).effect == close(effect, 1e-7)
    assert pickle.loads(pickle.dumps(result)) == result
    assert_sound(result)


@worked
@pytest.mark.parametrize("target", [0.06, 0.8, 0.999])
def test_a_solved_size_reaches_the_power_and_one_fewer_does_not(
    function, given, name, effect, n, power, target
):
    given = {**given, name: effect}
    result = function(**given, power=target)
    assert result.power == function(**given, n=result.n).power >= target
    assert result.n <= 2 or function(**given, n=result.n - 1).power < target


def test_two_groups_make_the_anova_a_t_test():
    f = 0.6 * math.sqrt(10 * 30) / 40
    assert sc.power_anova(k=2, cohens_f=f, n=(10, 30)).power == close(
        sc.power_t_test(difference=0.6, n=(10, 30)).power
    )


@pytest.mark.parametrize("alpha", [0.05, 0.7])
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_without_an_effect_the_power_is_alpha(alpha, alternative):
    assert sc.power_t_test(difference=0, n=5, alpha=alpha, alternative=alternative).power == close(
        alpha, 1e-9
    )


@settings(max_examples=25)
@given(
    st.integers(1, 16),
    st.sampled_from([0.3, 0.75, 1]),
    st.sampled_from([-1, -0.4, 0, 0.8, 1]),
    st.sampled_from(["two-sided", "less", "greater"]),
    st.sampled_from([0.05, 0.0625, 0.6]),
)
def test_mcnemars_power_is_that_of_our_test(n, discordant, lean, alternative, alpha):
    expected = sum(
        binomial(d, n, discordant) * binomial(b, d, (1 + lean) / 2)
        for d in range(1, n + 1)
        for b in range(d + 1)
        if sc.mcnemar([[1, b], [d - b, 1]], alternative=alternative).pvalue <= alpha
    )
    options = {"discordant": discordant, "n": n, "alternative": alternative, "alpha": alpha}
    assert sc.power_mcnemar(difference=lean * discordant, **options).power == close(
        expected, abs=1e-10
    )


@pytest.mark.parametrize(("n", "alpha"), [(30, 1 - 2**-53), (30, 0.999), (700, 1e-100)])
def test_mcnemars_power_holds_at_extreme_levels(n, alpha):
    """Every subject is discordant, and favours the second condition with a chance of 0.1."""
    ways_up_to = accumulate(math.comb(n, x) for x in range(n + 1))
    significant = [x for x, ways in enumerate(ways_up_to) if Fraction(ways, 2**n) <= alpha]
    result = sc.power_mcnemar(discordant=1, difference=0.8, n=n, alpha=alpha, alternative="greater")
    assert result.power == close(sum(binomial(x, n, 0.1) for x in significant), 1e-9)


@pytest.mark.parametrize("sd", [1e-300, 1e308])
def test_the_detectable_difference_scales_with_the_sd(sd):
    standardized = sc.power_t_test(n=30, power=0.8).effect
    assert sc.power_t_test(n=30, power=0.8, sd=sd).effect == close(standardized * sd, 1e-9)


def test_mcnemars_power_does_not_jump_where_it_stops_summing():
    below, above = (
        sc.power_mcnemar(discordant=0.5, difference=4e-4, n=2 * 10**7 + more).power
        for more in (0, 2)
    )
    assert above == close(below, abs=1e-4)


@pytest.mark.parametrize(("n", "difference"), [((12, 40), 0.3), ((40, 12), 0.3), ((40, 40), 0.2)])
def test_a_rough_approximation_gets_the_exact_power_in_a_note(n, difference):
    exact = sum(
        binomial(x1, n[0], 0.01 + difference) * binomial(x2, n[1], 0.01)
        for x1, x2 in product(range(n[0] + 1), range(8))
        if sc.proportions_test(
            sc.Groups.from_successes([(x1, n[0]), (x2, n[1])]), confidence=None
        ).pvalue
        <= 0.05
    )
    result = sc.power_proportions(baseline=0.01, difference=difference, n=n)
    assert abs(result.power - exact) > 0.02
    assert result.notes[0].endswith(f"{100 * exact:.1f}%.")
    assert sc.power_proportions(baseline=0.3, difference=0.1, n=400).notes == ()


def test_the_result_is_a_sentence_for_a_protocol():
    result = sc.power_t_test(difference=5, sd=10, power=0.8)
    assert (
        result.to_paper()
        == " ".join(str(result).split())
        == (
            "With 64 in each of 2 groups (128 in all), a two-sided two-sample t test at the 0.05 "
            "level has 80.1% power to detect a difference in means of 5, assuming normal data with "
            "a standard deviation of 10 in each group."
        )
    )
    (record,) = sc.power_t_test(difference=1, n=(10, 30)).to_records()
    assert (record["n"], record["n2"], record["total"]) == (10, 30, 40)


def test_an_effect_against_the_alternative_gets_a_note():
    result = sc.power_t_test(difference=1, n=10, alternative="less")
    assert result.power < 0.001
    assert "no size can detect it" in result.notes[0]


@pytest.mark.parametrize(
    ("function", "options", "words"),
    [
        (sc.power_t_test, {"difference": 1}, "Give two of"),
        (sc.power_t_test, {"difference": 1, "n": 9, "power": 0.8}, "Give two of"),
        (sc.power_t_test, {"difference": 0, "power": 0.8}, "No size can detect"),
        (sc.power_t_test, {"difference": 1e-9, "power": 0.8}, "Check its unit"),
        (sc.power_t_test, {"difference": 1, "power": 0.8, "alternative": "less"}, "other side"),
        (sc.power_t_test, {"difference": 1, "power": 0.04}, "above alpha"),
        (sc.power_t_test, {"difference": 1, "power": 80}, "between 0 and 1"),
        (sc.power_t_test, {"difference": 1, "n": (5, 6), "design": "matched"}, "one size"),
        (sc.power_t_test, {"difference": 1, "n": 1}, "2 or more"),
        (sc.power_t_test, {"difference": 1, "n": 9, "alpha": 1e-320}, "at least 1e-100"),
        (sc.power_anova, {"k": 3, "cohens_f": -1, "n": 9}, "0 or more"),
        (
            sc.power_proportions,
            {"baseline": 0.9, "difference": 0.2, "n": 50},
            "must be a proportion",
        ),
        (sc.power_mcnemar, {"discordant": 0.1, "difference": 0.2, "n": 50}, "cannot pass"),
        (sc.power_mcnemar, {"discordant": 15, "difference": 0.2, "n": 50}, "such as 0.15"),
        (sc.power_mcnemar, {"discordant": 0.1, "n": 5, "power": 0.8}, "no difference reaches"),
    ],
)
def test_what_cannot_be_planned_says_why(function, options, words):
    with pytest.raises(sc.StatsError, match=words):
        function(**options)


@pytest.mark.parametrize(
    ("function", "assumed", "name", "effect"), [row[:4] for row in WORKED[::3] + WORKED[-2:-1]]
)
@pytest.mark.parametrize("unknown", ["effect", "n", "power"])
def test_any_option_gives_a_sound_result_or_one_of_our_errors(
    function, assumed, name, effect, unknown
):
    usual = {**assumed, name: effect, "n": 30, "power": 0.8}
    usual[name if unknown == "effect" else unknown] = None
    for option, value in product(options_of(function.__name__), OPTION_VALUES):
        try:
            result = function(**{**usual, option: value})
        except sc.StatsError as error:
            assert str(error).endswith(".")
        else:
            assert_sound(result)
            assert 0 <= result.power <= 1


def test_near_one_the_detectable_difference_is_a_fall():
    """Counting failures in place of successes changes only the sign."""
    fall = sc.power_proportions(baseline=0.99, n=100, power=0.8)
    assert fall.effect == close(-sc.power_proportions(baseline=0.01, n=100, power=0.8).effect, 1e-9)
    assert fall.effect == close(-0.08966714426308652, 1e-7)


def test_unequal_groups_and_their_proportions_come_in_one_order():
    text = sc.power_proportions(baseline=0.3, difference=0.2, n=(80, 120)).to_paper()
    assert re.search("groups of 80 and 120 .* 50% in the first group against 30% in the", text)
