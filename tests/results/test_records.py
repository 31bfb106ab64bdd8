from collections import defaultdict

import stats_core as sc

from support import UNEVEN, close, single_results


def test_a_record_is_the_flat_result():
    result = sc.student_t_test([1, 2, 3, None], [4, 6, 8], confidence=0.9)
    (record,) = result.to_records()
    assert (record["df1"], record["df2"], record["distribution"]) == (4, None, "StudentT(4)")
    assert (record["interval_low"], record["confidence"]) == (close(-6.7522, 1e-4), 0.9)
    assert record["notes"] == "Dropped 1 row with a missing value."
    assert not {"labels", "df", "interval"} & set(record)


def test_what_a_result_lacks_is_none():
    (record,) = sc.hodges_lehmann([1, 2], [4, 6], confidence=None).to_records()
    assert record == {
        "shift": 3.5,
        **dict.fromkeys(["interval_low", "interval_high", "confidence"]),
        "n": 4,
        "notes": "",
    }
    assert sc.fisher_anova(UNEVEN).to_records()[0]["df2"] == 31


def test_each_key_has_one_plain_type_in_all_tests():
    types = defaultdict(set)
    for result in single_results():
        (record,) = result.to_records()
        for key, value in record.items():
            types[key] |= {type(value)} - {type(None)}
    assert {key: found for key, found in types.items() if len(found) > 1} == {}
    assert set().union(*types.values()) == {str, int, float}
    assert types["df1"] == types["statistic"] == {float}
