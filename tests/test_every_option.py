"""Every option of every procedure, at a value that is not its default."""

import inspect
from itertools import product

import pytest

import stats_core as sc

from support import (
    CELLS,
    FUNCTIONS,
    ON_COLUMNS,
    SURVEY,
    UNEVEN,
    VISITS,
    close,
    figures,
    options_of,
    outcomes_in,
)

X, Y = UNEVEN["B"], UNEVEN["C"]
RATINGS = {label: SURVEY[label][:12] for label in "ABCD"}
PAIR = RATINGS["A"], RATINGS["D"]
BINARY = {label: [int(value > 2) for value in sample] for label, sample in RATINGS.items()}
COUNTS = {"A": [11, 9], "B": [4, 16], "C": [13, 8], "D": [9, 12]}
TWO_BY_TWO = [[11, 9], [4, 16]]

# The arguments of each function, by the name of its first parameter or by its own.
ARGUMENTS = {
    "groups": [RATINGS],
    "matched": [RATINGS],
    "x": PAIR,
    "cells": [CELLS],
    "data": [
        {"rises": {"A": Y, "B": [2 * y for y in Y]}, "falls": {"A": Y, "B": [y / 2 for y in Y]}}
    ],
    "datasets": [{"one": RATINGS, "other": UNEVEN}],
    "sample": [X],
    "table": [TWO_BY_TWO],
    "adjust_pvalues": [[0.01, 0.02, 0.04]],
    "binomial_test": [7, 20],
    "bootstrap": [Y, lambda x: sum(x) / len(x)],
    "cochran_q": [BINARY],
    "cohens_d": [X, Y[1:]],
    "contrast": [UNEVEN, "linear"],
    "goodness_of_fit": [[7, 20]],
    "hodges_lehmann": [X, Y],
    "mcnemar": [BINARY["A"], BINARY["D"]],
    "mood_median": [PAIR],
    "pairwise_mcnemar": [BINARY],
    "pairwise_proportions": [COUNTS],
    "permutation_test": [[X, Y], lambda x, y: sum(x)],
    "quantile": [Y, 0.5],
    "repeated_measures_anova": [VISITS],
    "trimmed_anova": [UNEVEN],
    "yuen_test": [X, Y],
}
REQUIRED = {
    "clustered_t_test": {"clusters": ["aabbccddeeff"] * 2},
    "dunnett": {"control": "A"},
    "equivalence_test": {"margin": 1},
}
OTHER_VALUES = {
    "adjust": "none",
    "alpha": 0.2,
    "clusters": ["aaabbbcccddd"] * 2,
    "confidence": 0.6,
    "continuity": False,
    "control": "B",
    "expected": [1, 3],
    "factor": 1,
    "fail_above": 0.01,
    "fail_below": 0.01,
    "fail_worse": 0.01,
    "interaction": False,
    "ss_type": 3,
    "margin": 2,
    "mu": 0.5,
    "order": 1,
    "p": 0.3,
    "pooled": False,
    "q": 0.4,
    "resamples": 50,
    "seed": 1,
    "success": 0,
    "tie_correction": False,
    "trim": 0.1,
}
ON_BINARY_DATA = {"ratio_test": [BINARY["A"], BINARY["D"]]}
ON_UNNAMED_COLUMNS = ("fisher_exact_test", "proportions_test", "pairwise_proportions")
# test_shared_options.py has `progress`. Those left out by name have tests of their own.
CASES = [
    (name, option)
    for name in FUNCTIONS
    for option in options_of(name)
    if option != "progress"
    and not name.startswith(("read_", "power_", "compare_table", *ON_COLUMNS))
]


def taking(*options):
    return [name for name in dict(CASES) if set(options) <= set(options_of(name))]


def choices(name, option):
    """Return the values of an option that is a Literal, which its error message lists."""
    try:
        run(name, **{option: "?"})
    except sc.StatsError as error:
        listed = str(error).partition("must be one of ")[2].partition(";")[0]
        return [word.strip("'") for word in listed.split(", ") if word]


def run(name, **options):
    function = getattr(sc, name)
    arguments = ARGUMENTS.get(name) or ARGUMENTS[next(iter(inspect.signature(function).parameters))]
    if options.get("method") == "proportions" and name in ON_BINARY_DATA:
        arguments = ON_BINARY_DATA[name]
    if options.get("method") == "quantile":
        options.setdefault("q", 0.5)
    if name == "pairwise_marginal_means" and "control" in options:
        options["control"] = "mid"
    if "fail_worse" in options:  # a reader keeps the column's name, which tells the direction
        rows = [
            {"task": task, "side": side, "ms": ms}
            for task, sides in arguments[0].items()
            for side in sides
            for ms in sides[side]
        ]
        arguments = [sc.read_many(rows, by="task")]
    quick = {"resamples": 199} if "resamples" in options_of(name) else {}
    return function(*arguments, **{**quick, **REQUIRED.get(name, {}), **options})


def computed(result, option):
    """Leave out the fields that only repeat the option."""
    if isinstance(result, list):
        return result
    return {path: value for path, value in figures(result).items() if path[-1] != option}


@pytest.mark.parametrize(("name", "option"), CASES)
def test_no_option_is_ignored(name, option):
    context = {}
    methods = choices(name, "method") if "method" in options_of(name) else []
    if option in ("seed", "resamples"):
        sampled = {"permutation", "bootstrap"} & set(methods)
        context = {"method": sampled.pop()} if sampled else {}
    elif option == "q":
        context = {"method": "quantile"}
    elif option == "continuity" and "normal" in methods:
        context = {"method": "normal"}
    if option == "success" and name in ON_UNNAMED_COLUMNS:
        values = [1]
    else:
        values = [OTHER_VALUES[option]] if option in OTHER_VALUES else choices(name, option)
    usual = computed(run(name, **context), option)
    assert any(computed(run(name, **context, **{option: v}), option) != usual for v in values)


@pytest.mark.parametrize("name", taking("mu", "confidence"))
def test_mu_moves_the_test_and_not_the_interval(name):
    methods = choices(name, "method") if "method" in options_of(name) else []
    for options in [{"method": method} for method in methods] or [{}]:
        usual, moved = run(name, **options), run(name, mu=0.5, **options)
        assert moved.interval == usual.interval
        assert (moved.mu, moved.log_pvalue == usual.log_pvalue) == (0.5, False)


@pytest.mark.parametrize("name", [n for n in taking("control", "adjust") if "compare" not in n])
@pytest.mark.parametrize("adjust", ["bonferroni", "holm"])
def test_a_control_makes_the_family_its_own_pairs(name, adjust):
    """Of four groups, three pairs hold the control. So their intervals are each at 1 − α/3."""
    has_interval = "confidence" in options_of(name)
    family = run(name, control="B", adjust=adjust, **({"confidence": 0.7} if has_interval else {}))
    alone = run(name, adjust="none", **({"confidence": 0.9} if has_interval else {}))
    pairs = [alone.pair(label, "B") for label in "ACD"]
    adjusted = sc.adjust_pvalues([pair.pvalue for pair in pairs], method=adjust)
    assert [pair.pvalue_adjusted for pair in family] == close(adjusted)
    for ours, single in zip(family, pairs if has_interval else ()):
        ends = single.interval.low, single.interval.high
        assert (ours.interval.low, ours.interval.high) == close(ends, 1e-9)


@pytest.mark.parametrize("name", taking("confidence"))
def test_no_interval_has_less_confidence_than_was_asked(name):
    for narrow, wide in zip(*(outcomes_in(run(name, confidence=level)) for level in (0.6, 0.99))):
        assert 0.6 <= narrow.interval.confidence < 0.99 <= wide.interval.confidence
        assert (
            wide.interval.low <= narrow.interval.low <= narrow.interval.high <= wide.interval.high
        )


def test_mcnemars_note_follows_the_confidence_that_was_asked():
    noted = set()
    for b, confidence in product(range(4, 14), (0.8, 0.95, 0.99)):
        result = sc.mcnemar([[10, b], [2, 10]], confidence=confidence)
        covers_zero = result.interval.low <= 0 <= result.interval.high
        disagree = covers_zero == (result.pvalue < 1 - confidence)
        assert any("disagree" in note for note in result.notes) == disagree
        noted.add(disagree)
    assert noted == {False, True}
