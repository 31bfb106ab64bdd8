"""The public names, as Python and its tools see them."""

import dataclasses
import inspect
import pprint
import re
import sys
import typing

import pytest

import stats_core as sc
from stats_core import _public, _static, compat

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


CLASSES = [cls for name in sc.__all__ if dataclasses.is_dataclass(cls := getattr(sc, name))]


@pytest.mark.parametrize("cls", CLASSES)
def test_a_dataclass_takes_its_fields(cls):
    fields = [field.name for field in dataclasses.fields(cls)]
    assert list(inspect.signature(cls).parameters) == fields
    assert vars(cls)["__dataclass_params__"].frozen


def test_replace_checks_a_distributions_parameters():
    assert dataclasses.replace(sc.Gamma(2), scale=3) == sc.Gamma(2, 3)
    with pytest.raises(sc.StatsError, match="scale"):
        dataclasses.replace(sc.Gamma(2), scale=-3)


@pytest.mark.skipif(sys.version_info < (3, 10), reason="pprint lays out dataclasses from 3.10 on")
def test_pprint_gives_each_field_a_line():
    result = sc.fisher_anova(UNEVEN)
    assert len(pprint.pformat(result).splitlines()) == len(dataclasses.fields(result))


def annotated_things():
    for name in sc.__all__:
        yield getattr(sc, name)
        members = inspect.getmembers(getattr(sc, name), inspect.isroutine)
        yield from (getattr(m, "func", m) for n, m in members if n[0] != "_")
    yield from (getattr(compat, name) for name in compat.__all__)
    yield sc.Groups.__init__


@pytest.mark.skipif(sys.version_info < (3, 10), reason="annotations use X | None")
def test_every_annotation_resolves():
    for thing in annotated_things():
        assert set(getattr(thing, "__annotations__", ())) <= set(typing.get_type_hints(thing))


def test_type_checkers_see_the_same_names():
    static = {name: value for name, value in vars(_static).items() if name[0] != "_"}
    assert static == {name: getattr(sc, name) for name in sc.__all__}, "run tools/write_static.py"


@pytest.mark.skipif(sys.version_info < (3, 10), reason="annotations use X | None")
def test_an_option_with_fixed_values_is_a_literal():
    for function in filter(inspect.isfunction, annotated_things()):
        for parameter in inspect.signature(function).parameters.values():
            if isinstance(parameter.default, str):
                hint = typing.get_type_hints(function)[parameter.name]
                assert parameter.default in typing.get_args(hint), function


def test_a_name_from_scipy_leads_to_ours():
    with pytest.raises(AttributeError, match=r"Use welch_t_test.*stats_core\.compat\.scipy_stats"):
        _ = sc.ttest_ind
    advised = re.findall(r"(?:^|or )(\w+)", "\n".join(_public._ELSEWHERE.values()), re.MULTILINE)
    assert set(advised) - {"equal", "independent"} <= set(sc.__all__)


def test_a_misspelt_p_value_leads_to_the_right_one():
    report = sc.compare(UNEVEN)
    for result, way in ((report.omnibus, "Use .pvalue"), (report, "Use .omnibus.pvalue")):
        with pytest.raises(AttributeError, match=way):
            _ = result.p_value
    with pytest.raises(AttributeError, match="no attribute 'other'"):
        _ = report.other


@pytest.mark.parametrize("function", [sc.compare, sc.compare_changes])
def test_samples_one_by_one_lead_to_one_argument(function):
    with pytest.raises(TypeError, match=r'\(\{"a": x, "b": y\}\)'):
        function([1, 2, 3], [4, 5, 6])
