"""One report of each kind, whose whole wording is pinned. Run this file to write them anew."""

from pathlib import Path

import stats_core as sc

from support import SURVEY, UNEVEN, VISITS, study

FOLDER = Path(__file__).parent / "report" / "printed"


def runs(center, spread=1):
    return [center + spread * step for step in (-1.5, -1, 0, 0.5, 2)]


SUITE = {
    "parse": {"old": runs(100), "new": runs(112), "alt": runs(100.5)},
    "render": {"old": runs(50, 3), "new": runs(51, 3), "alt": runs(40, 3)},
    "save": {"old": runs(200), "new": runs(199)},
}
CELLS = {
    (dose, sex): runs(center)[: 4 if (dose, sex) == ("low", "M") else 5]
    for dose, base in (("none", 10), ("low", 12), ("high", 16))
    for sex, center in (("F", base), ("M", base + 3))
}
PAGES = {
    "gate": lambda: sc.compare_changes(SUITE, fail_above=0.03),
    "changes": lambda: sc.compare_changes(sc.Matched(SUITE["parse"] | {"new": runs(104, 2)})),
    "two-way": lambda: sc.compare(CELLS, method="two-way"),
    "blocks": lambda: sc.compare(CELLS, method="blocks", control="none"),
    "ancova": lambda: sc.compare_table(study(3), group="arm", value="y", covariates=["before"]),
    "mixed": lambda: sc.compare_table(
        study(3, weeks=3)[1:], group="arm", value="y", factors=["week"], subject="id"
    ),
    "clustered": lambda: sc.compare_table(study(3, weeks=3), group="arm", value="y", cluster="id"),
    "many": lambda: sc.compare_many(SUITE),
    "ranks-against-a-control": lambda: sc.compare(
        sc.Matched(SUITE["render"]), method="ranks", control="old"
    ),
    "rare-outcomes": lambda: sc.compare(
        sc.Groups.from_counts({"a": {0: 997, 1: 3}, "b": {0: 970, 1: 30}, "c": {0: 500, 1: 500}}),
        method="proportions",
    ),
}
WORDS = ["never", "seldom", "sometimes", "often", "always"]
PASSED = {label: [value > 21.8 for value in sample] for label, sample in VISITS.items()}
ANSWERS = {label: [WORDS[v - 1] for v in SURVEY[label]] for label in "ACD"}
TEXT_ONLY = {
    "means": lambda: sc.compare(UNEVEN, control="A"),
    "trimmed": lambda: sc.compare(UNEVEN, method="trimmed"),
    "ordinal": lambda: sc.compare(sc.Groups(ANSWERS, levels=WORDS)),
    "proportions": lambda: sc.compare(
        sc.Groups.from_counts({"old": {0: 944, 1: 56}, "new": {0: 919, 1: 81}}),
        method="proportions",
    ),
    "matched-means": lambda: sc.compare(sc.Matched(VISITS)),
    "matched-ranks": lambda: sc.compare(
        sc.Matched({label: VISITS[label] for label in "AC"}), method="ranks"
    ),
    "matched-proportions": lambda: sc.compare(sc.Matched(PASSED), method="proportions"),
}


def wording_of(case):
    if case in TEXT_ONLY:
        return f"{TEXT_ONLY[case]()}\n"
    page = PAGES[case]()
    return f"{page}\n\n{page.to_paper()}\n".replace(sc.__version__, "VERSION")


if __name__ == "__main__":
    for case in [*PAGES, *TEXT_ONLY]:
        (FOLDER / f"{case}.txt").write_text(wording_of(case), encoding="utf-8")
