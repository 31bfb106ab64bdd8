import json
import math
import pickle
import sys

import pytest

import stats_core as sc
from stats_core import compat

from support import UNEVEN, close

LABELS = [label for label, values in UNEVEN.items() for _ in values][::-1]
VALUES = [value for values in UNEVEN.values() for value in values][::-1]


def test_the_anova_table():
    assert compat.ts_ham_owa([*LABELS, None], [*VALUES, 3]) == {
        "n": [35],
        "k": [4],
        "statistic": [close(8.080244673963886)],
        "df1": [3],
        "df2": [close(13.420507833889253)],
        "p-value": [close(0.0025183641159158086)],
    }
    assert compat.ts_ham_owa(LABELS, VALUES, {"A": 1, "B": 2, "unused": 3})["n"] == [14]


@pytest.mark.parametrize(
    ("method", "columns", "pvalue"),
    [
        ("chi2", {"df": 3}, 0.0007698543638891204),
        (
            "kw-gamma",
            {"alpha": 1.7104072398190044, "beta": 1.753968253968254},
            0.00040157645434074635,
        ),
        (
            "kw-gamma-chi2",
            {"chi2 statistic": 19.178600006470468, "df": 3.420814479638009},
            0.00040157645434074635,
        ),
        (
            "wallace-b3",
            {"B2": 0.4946861112780081, "alpha": 1.5, "beta": 15.5},
            8.378340799245302e-05,
        ),
        (
            "ids",
            {"F statistic": 10.116002344868091, "df1": 3, "df2": 22.978023790508093},
            0.0001931595682660969,
        ),
    ],
)
def test_each_method_has_its_columns(method, columns, pvalue):
    table = compat.ts_kruskal_wallis(LABELS, VALUES, method=method)
    expected = {"n": 35, "h": 16.819327783452277, **columns, "p-value": pvalue}
    assert list(table) == list(expected)
    assert [cell for (cell,) in table.values()] == close(list(expected.values()))


def test_pairs_come_in_sorted_order():
    table = compat.ph_conover_iman(LABELS, VALUES)
    assert (table["cat. 1"], table["cat. 2"]) == (list("AAABBC"), list("BCDCDD"))
    assert table["adj. p-value"] == close([min(1, 6 * p) for p in table["p-value"]])
    assert compat.ph_conover_iman(["b", "b", 1, 1], [1, 2, 3, 4])["cat. 1"] == ["b"]


def test_names_or_codes_select_and_order():
    by_code = compat.ph_conover_iman(
        [1, 1, 1, 2, 2, 9],
        [7, 5, 0, 1, math.nan, 7],
        {"f": 2, "m": 1},
        {"lo": 7, "mid": 5, "hi": 1},
    )
    by_name = compat.ph_conover_iman(
        "mmf", ["lo", "mid", "hi"], ["f", "m"], {"lo": 7, "mid": 5, "hi": 1}
    )
    assert by_code == by_name
    assert (by_code["cat. 1"], by_code["mean rank 1"], by_code["n2"]) == (["f"], [3], [2])
    assert compat.ph_conover_iman("mmf", ["lo", "mid", "hi"])["mean rank 1"] == [1]


def test_the_shift():
    assert compat.es_hodges_lehmann_is(LABELS, VALUES) == close(-2.55)
    assert compat.es_hodges_lehmann_is(LABELS, VALUES, ["A", "D"]) == close(5.2)
    assert compat.es_hodges_lehmann_is("aaabb", ["1", "1", "2", "5.5", "5.5"]) == 4.5
    assert compat.es_hodges_lehmann_is("aab", ["lo", "lo", "hi"], levels={"lo": 1, "hi": 5}) == 4
    for scores in (["1", "high"], [[1], [2]]):
        with pytest.raises(sc.DataError):
            compat.es_hodges_lehmann_is("ab", scores)


def test_a_table_prints_as_one(monkeypatch):
    table = compat.ts_kruskal_wallis("aaabbb", [1, 2, 3, 4, 5, 6])
    assert (
        str(table)
        == "n        h  df    p-value\n-  -------  --  ---------\n6  3.85714   1  0.0495346"
    )
    assert "<td" in table._repr_html_()
    assert pickle.loads(pickle.dumps(table)) == json.loads(json.dumps(table)) == table
    monkeypatch.delitem(sys.modules, "pandas", raising=False)
    with pytest.raises(AttributeError, match="import pandas"):
        assert table.iloc


def test_the_newer_name_of_the_shift():
    assert compat.me_hodges_lehmann_is(LABELS, VALUES) == close(-2.55)
