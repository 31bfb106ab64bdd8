"""Other libraries take our results as they take any dataclass or record."""

import json

import pytest

import stats_core as sc

from support import UNEVEN, single_results


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_records_of_different_tests_stack(library):
    results = list(single_results())
    frame = pytest.importorskip(library).DataFrame([r.to_records()[0] for r in results])
    assert list(frame["n"]) == [result.n for result in results]
    assert {str(frame[key].dtype).lower() for key in ("df2", "interval_low")} == {"float64"}


def test_orjson_writes_every_field():
    orjson = pytest.importorskip("orjson")
    for result in (*single_results(), sc.tukey_hsd(UNEVEN), sc.compare(UNEVEN)):
        assert list(json.loads(orjson.dumps(result))) == list(result.to_dict())


def test_pydantic_describes_and_writes_results():
    adapter = pytest.importorskip("pydantic").TypeAdapter
    for result in (*single_results(), sc.tukey_hsd(UNEVEN), sc.compare(UNEVEN)):
        adapted = adapter(type(result))
        assert set(result.to_dict()) <= set(adapted.json_schema()["properties"])
        assert json.loads(adapted.dump_json(result))["notes"] == list(result.notes)
    written = adapter(sc.AnovaResult).dump_python(sc.fisher_anova(UNEVEN))
    assert written["distribution"] == {"df1": 3, "df2": 31}
    assert adapter(sc.Gamma).validate_json('{"shape": 2}') == sc.Gamma(2)
    interval = adapter(sc.Interval).validate_python({"low": "1", "high": 2, "confidence": 0.9})
    assert interval == sc.Interval(1, 2, 0.9)
