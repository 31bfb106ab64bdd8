"""Agreement with SciPy, on random unbalanced data."""

import random
from decimal import Decimal
from pathlib import Path

import pytest

import stats_core as sc

from support import close

stats = pytest.importorskip("scipy.stats")

PEERS = [
    (sc.fisher_anova, stats.f_oneway),
    (sc.welch_anova, lambda *groups: stats.f_oneway(*groups, equal_var=False)),
    (sc.alexander_govern_anova, stats.alexandergovern),
    (sc.kruskal_wallis, stats.kruskal),
    (sc.mood_median, stats.median_test),
    (sc.levene, stats.levene),
    (sc.bartlett, stats.bartlett),
    (sc.fligner_killeen, stats.fligner),
]


@pytest.fixture(params=range(6))
def groups(request):
    generator = random.Random(request.param)
    sizes = generator.sample(range(5, 30), 2 + request.param % 3)
    return [
        [round(generator.gauss(4 * i, 10 + i), 0) for _ in range(n)] for i, n in enumerate(sizes)
    ]


@pytest.mark.parametrize(("ours", "theirs"), PEERS)
def test_omnibus_tests(groups, ours, theirs):
    found, expected = ours(groups), theirs(*groups)
    assert (found.statistic, found.pvalue) == close((expected.statistic, expected.pvalue), 1e-9)


def test_tukey_and_shapiro_wilk(groups):
    expected = stats.tukey_hsd(*groups).pvalue
    assert all(
        c.pvalue == close(expected[c.first, c.second], abs=1e-9) for c in sc.tukey_hsd(groups)
    )
    assert sc.shapiro_wilk(groups[0]).pvalue == close(stats.shapiro(groups[0]).pvalue, 1e-6)


def test_the_regression_has_13_digits_of_nists_norris_data():
    """SciPy installs the file. Its lines 31 to 37 are certified, and its data start at line 61."""
    folder = Path(pytest.importorskip("scipy.stats").__file__).parent
    path = folder / "tests" / "data" / "nist_linregress" / "Norris.dat"
    if not path.exists():
        pytest.skip("needs SciPy's test data")
    lines = [line.split() for line in path.read_text().splitlines()]
    y, x = zip(*(map(Decimal, words) for words in lines[60:] if words))
    line = sc.linear_regression(x, y)
    found = [
        line.intercept,
        line.intercept_standard_error,
        line.slope,
        line.standard_error,
        line.r_squared,
    ]
    certified = [*lines[30][1:], *lines[31][1:], lines[36][1]]
    assert found == pytest.approx(list(map(float, certified)), rel=1e-13, abs=0)
