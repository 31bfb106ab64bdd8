from fractions import Fraction
from itertools import permutations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

from support import close

SUBJECTS = st.lists(st.tuples(*[st.booleans()] * 3), min_size=1, max_size=5)


def cochrans_formula(subjects):
    k, totals = len(subjects[0]), list(map(sum, zip(*subjects)))
    changes = sum(sum(row) * (k - sum(row)) for row in subjects)
    return changes and Fraction(
        (k - 1) * (k * sum(t * t for t in totals) - sum(totals) ** 2), changes
    )


@given(SUBJECTS)
def test_q_and_its_exact_distribution_by_the_definition(subjects):
    result, q = sc.cochran_q(list(zip(*subjects)), method="exact"), cochrans_formula(subjects)
    others = [
        cochrans_formula(ordering)
        for ordering in product(*(set(permutations(s)) for s in subjects))
    ]
    assert result.statistic == close(float(q))
    assert result.pvalue == close(sum(other >= q for other in others) / len(others))


def test_words_notes_and_advice():
    result = sc.cochran_q([[*"yyyn", None], [*"nnynn"], [*"nynny"]], success="y")
    assert (result.proportions, result.df) == ((0.75, 0.25, 0.25), (2,))
    assert [note.split()[0] for note in result.notes] == ["Dropped", "Only"]
    assert 'cochran_q(matched, method="exact")' in result.notes[1]
    assert "Counted as success: y" in str(result)


def test_three_outcomes_are_for_friedman():
    with pytest.raises(sc.DataError, match="friedman"):
        sc.cochran_q([[0, 1, 2], [1, 1, 0]])
