"""The public names, as Python and its tools see them."""

import dataclasses

import stats_core as sc

from support import UNEVEN


def test_lazy_names_behave_like_any_others():
    assert set(sc.__all__) < set(dir(sc))
    assert not hasattr(sc, "anova")


def test_plain_data_has_the_fields_names():
    for result in (
        sc.fisher_anova(UNEVEN),
        sc.kruskal_wallis(UNEVEN),
        sc.mood_median(UNEVEN),
        sc.mann_whitney([1], [2]),
        sc.welch_t_test([1, 2], [3, 5]),
    ):
        assert list(result.to_dict()) == [field.name for field in dataclasses.fields(result)]
