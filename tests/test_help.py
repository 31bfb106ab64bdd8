"""help() is the only manual of a vendored copy, so it must explain everything that is public."""

import dataclasses
import inspect
import re
import sys
import typing

import pytest

import stats_core as sc
from stats_core.results import references

from support import FUNCTIONS

CLASSES = [getattr(sc, name) for name in sc.__all__ if name not in FUNCTIONS]
CONSTRUCTORS = [
    member
    for cls in (sc.Groups, sc.Matched, sc.Summary)
    for name, member in inspect.getmembers(cls, inspect.ismethod)
    if not name.startswith("_")
]
CALLABLES = [*(getattr(sc, name) for name in FUNCTIONS), *CONSTRUCTORS, sc.Groups, sc.Matched]
# These apply no statistical method of their own.
WITHOUT_A_SOURCE = {"rank", "read_groups", "read_matched", "read_many", "compare"}
WORKS = [work for name, work in vars(references).items() if name.isupper()]


def section(thing, title):
    found = re.search(rf"^{title}:\n((?:    .*\n?)+)", inspect.getdoc(thing), re.MULTILINE)
    return found[1] if found else ""


def explained(thing, title):
    """Return the explanation of each name in a section."""
    entries = re.findall(r"^    (\w+(?:, \w+)*): (.*(?:\n {8}.*)*)", section(thing, title), re.M)
    return {name: text for names, text in entries for name in names.split(", ")}


@pytest.mark.parametrize("thing", CALLABLES, ids=lambda thing: thing.__qualname__)
def test_every_argument_and_the_result_are_explained(thing):
    assert list(explained(thing, "Args")) == list(inspect.signature(thing).parameters)
    assert inspect.isclass(thing) or section(thing, "Returns")


@pytest.mark.skipif(sys.version_info < (3, 10), reason="annotations use X | None")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_value_of_an_option_is_named(name):
    function = getattr(sc, name)
    hints = typing.get_type_hints(function)
    for option, text in explained(function, "Args").items():
        if typing.get_origin(hints[option]) is typing.Literal and "`adjust_pvalues`" not in text:
            assert [v for v in typing.get_args(hints[option]) if str(v) not in text] == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_has_an_example_and_cites_its_source_in_full(name):
    function = getattr(sc, name)
    cited = [line.strip() for line in section(function, "References").splitlines()]
    assert ">>>" in function.__doc__
    assert set(cited) <= set(WORKS)
    assert bool(cited) == (name not in WITHOUT_A_SOURCE)


def test_a_reference_has_its_authors_year_title_and_place():
    assert [
        w for w in WORKS if not re.fullmatch(r"\w.*\. \(\d{4}[ab]?\)\. .{20,}[.\[] ?.+\.", w)
    ] == []


@pytest.mark.parametrize("cls", [cls for cls in CLASSES if dataclasses.is_dataclass(cls)])
def test_every_field_is_explained(cls):
    fields = {field.name for field in dataclasses.fields(cls) if not field.name.startswith("_")}
    if issubclass(cls, sc.Result) and cls is not sc.Result:
        assert "`Result`" in cls.__doc__
        fields -= set(explained(sc.Result, "Attributes"))
    assert set(explained(cls, "Attributes")) == fields
