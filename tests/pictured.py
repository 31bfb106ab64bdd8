"""Reports whose pictures are hard to draw."""

import math
import random
from functools import partial

import stats_core as sc
from stats_core.analysis.groups import Choices, analyse
from stats_core.analysis.plans import PLANS

WORDS = ["strongly disagree", "disagree", "neither", "agree", "strongly agree"]
LABELS = {
    "short": lambda i: f"g{i}",
    "long": lambda i: (
        f"A WIDE and wordy label for the mammoth treatment, as it was written down, no. {i}"
    ),
    "non-Latin": lambda i: (
        ["治療群の長い名前", "Контрольная группа", "مجموعة", "नियंत्रण", "대조군 🙂"][i % 5] + str(i)
    ),
}
ROLES = {
    "ANCOVA": {"value": "y", "covariates": ["before"]},
    "mixed": {"value": "y", "factors": ["visit"], "subject": "set"},
    "clustered": {"value": "y", "cluster": "set"},
    "categories": {"value": "colour", "method": "proportions"},
    "outcomes": {"outcomes": ["y", "colour", "before"]},
    "baseline": {"outcomes": ["y", "colour", "before"], "tests": False},
    "strata": {"value": "cured", "success": "yes", "blocks": ["visit"]},
    "logistic": {"value": "cured", "success": "yes", "covariates": ["before"]},
    "survival": {"value": "days", "event": "cured=yes"},
}


def drawn(design, k, labels="short", n=12):
    generator, names = random.Random(1), list(map(LABELS[labels], range(k)))
    levels = [generator.gauss(0, 1) for _ in range(n)]
    values = {
        name: [level + generator.gauss(2 * i / k, 0.6) for level in levels]
        for i, name in enumerate(names)
    }
    if design == "proportions":
        return sc.compare(
            {name: [v > 1 for v in sample] for name, sample in values.items()}, method=design
        )
    if design == "ordinal":
        words = {
            name: [WORDS[min(4, max(0, round(v + 1)))] for v in sample]
            for name, sample in values.items()
        }
        return sc.compare(sc.Groups(words, levels=WORDS))
    if design in ("two-way", "blocks"):
        cells = {
            (name, LABELS[labels](j)): sample[j::3]
            for name, sample in values.items()
            for j in range(3)
        }
        return sc.compare(cells, method=design)
    if design in ("changes", "many"):
        old, new = map(LABELS[labels], range(2))
        runs = {
            name: {old: [9 + v for v in levels], new: [9 + v for v in sample]}
            for name, sample in values.items()
        }
        return (
            sc.compare_many(runs) if design == "many" else sc.compare_changes(runs, fail_above=0.03)
        )
    if design == "Nemenyi":
        samples, plan = sc.Matched(values), PLANS["matched"]["ranks"]
        choices = Choices(sc.friedman, sc.nemenyi_friedman, 0.05, pairs_chosen=True)
        return analyse(samples, plan, choices)
    if design in ROLES:
        table = {
            "arm": [name for name in names for _ in range(n)],
            "y": [value for sample in values.values() for value in sample],
            "before": levels * k,
            "set": [f"{j}.{i // 3}" for j in range(k) for i in range(n)],
            "visit": [LABELS[labels](i % 3) for _ in names for i in range(n)],
            "colour": [generator.choice(WORDS) for _ in range(k * n)],
            "cured": [["yes", "no"][i % 4 == 0] for i in range(k * n)],
            "days": [generator.randrange(1, 400) for _ in range(k * n)],
        }
        return sc.compare_table(table, group="arm", as_is=True, **ROLES[design])
    if design == "matched ranks":
        return sc.compare(sc.Matched(values), method="ranks")
    return sc.compare(sc.Matched(values) if design == "matched" else values)


DESIGNS = (
    "values",
    "matched",
    "proportions",
    "ordinal",
    "matched ranks",
    "two-way",
    "blocks",
    "changes",
    "many",
)
SHAPES = (
    (2, "short"),
    (2, "long"),
    (8, "non-Latin"),
    (30, "short"),
    (30, "long"),
    (2, "short", 50_000),
)
PICTURED = {
    **{
        "-".join(map(str, (design, *shape))): partial(drawn, design, *shape)
        for design in DESIGNS
        for shape in SHAPES
        if len(shape) == 2 or design in DESIGNS[:4]
    },
    **{
        "-".join(map(str, (design, *shape))): partial(drawn, design, *shape)
        for design in (*ROLES, "Nemenyi")
        for shape in ((2, "long"), (3, "short"), (5, "non-Latin"))
    },
    "hostile labels": lambda: sc.compare({'</text><script>"&': [1, 2, 4], "\x00\ufffe": [3, 5, 9]}),
    "huge counts": lambda: sc.compare(sc.Groups.from_counts([{1: 10**12, 2: 5}, {1: 7, 2: 10**9}])),
    "summaries": lambda: sc.compare(
        sc.Groups.from_summaries([sc.Summary(5, 1, 2), sc.Summary(9, 3, 1)])
    ),
    "infinities": lambda: sc.compare(
        [[1, math.inf, math.inf], [-math.inf, 2, 3, 4, 5]], method="ranks"
    ),
    "skewed": lambda: sc.compare([[1.02**i for i in range(400)], [0] * 300 + [5, 70, 900]]),
    "lifts": lambda: sc.compare_changes(
        sc.Groups.from_successes({"A": (80, 2000), "B": (0, 50), "C": (99, 1950)}),
        method="proportions",
    ),
    "all equal": lambda: sc.compare([[0, 0], [0, 0]], method="fisher"),
    "the widest range": lambda: sc.compare([[-1.7e308, 0], [1e308, 1.7e308]]),
    "a vast offset": lambda: sc.compare(
        sc.Matched([[1e12 + v / 8 for v in sample] for sample in ([1, 2, 5], [3, 7, 8])])
    ),
    "trimmed, with a control": lambda: sc.compare(
        [range(i, 9 + i) for i in range(3)], method="trimmed", control=0
    ),
}
