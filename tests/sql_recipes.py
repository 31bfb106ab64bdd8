"""The queries on the page on large data, and what they must give on an awkward table."""

import re

import stats_core as sc

from support import ROOT, close

PAGE = (ROOT / "docs" / "large-data.md").read_text(encoding="utf-8")
COUNTS, SUMMARIES = (q.replace("\n...", "\n") for q in re.findall('"""(.*?)"""', PAGE, re.DOTALL))
ROWS = [
    *(("a", 1), ("a", 2), ("a", 2), ("a", None), ("b", 3), ("b", 6), ("lone", 4)),
    *((None, 5), (None, 1), ("unrated", None)),
]


def assert_recipes_hold(database, placeholder):
    cursor = database.cursor()
    cursor.execute("CREATE TABLE visits (site TEXT, stars INTEGER)")
    cursor.executemany(f"INSERT INTO visits VALUES ({placeholder}, {placeholder})", ROWS)
    expected, counts = sc.fisher_anova(sc.Groups.from_columns(*zip(*ROWS))), {}
    for site, stars, count in cursor.execute(COUNTS):
        counts.setdefault(site, {})[stars] = count
    summaries = {site: sc.Summary(*fields) for site, *fields in cursor.execute(SUMMARIES)}
    for groups in (sc.Groups.from_counts(counts), sc.Groups.from_summaries(summaries)):
        result = sc.fisher_anova(groups)
        assert (result.labels, result.statistic) == (("a", "b", "lone"), close(expected.statistic))
