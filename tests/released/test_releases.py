"""The two promises: released programs keep working, and what they stored keeps opening."""

import dataclasses
import json
import pickle
import re

import pytest

import stats_core as sc

from released import pin
from support import close, leaves

RELEASES = sorted(path.parent for path in pin.HERE.glob("*/interface.txt"))

PRIVATE_REPORTS = {"FactorialReport", "ClusteredReport", "CategoryReport"}


def lines(name):
    for path in sorted(pin.HERE.glob(f"*/{name}")):
        for line in path.read_text(encoding="utf-8").splitlines():
            yield path.parent, json.loads(line)


def stored(folder, call, file="objects.pickle"):
    return pickle.loads(pickle.loads((folder / file).read_bytes())[call])


OBJECTS = [
    pytest.param(folder, entry["call"], entry["plain"], id=f"{folder.name}-{entry['call']}")
    for folder, entry in lines("objects.jsonl")
]


def assert_keeps(new, old, corrected=lambda path, old: False):
    """Every released key is there with its value. Notes are prose, and may be reworded."""
    found = dict(leaves(new))
    for path, value in leaves(old):
        if "notes" not in path:
            assert path in found
            expected = close(value, 1e-9, 1e-13) if isinstance(value, float) else value
            assert corrected(path, old) or found[path] == expected, path
    assert not isinstance(old.get("notes"), list) or isinstance(new["notes"], list)


def corrected(path, old):
    """Tell whether the changelog lists this figure of a report as corrected."""
    report, path = (old["compare"], path[1:]) if path[0] == "compare" else (old, path)
    if path[:2] == ("checks", 1):
        return path[2] in ("statistic", "pvalue", "log_pvalue")
    if path[0] == "posthoc" and report["omnibus"]["k"] == 2:
        about_p = re.search("test|statistic|df|distribution|pvalue", str(path))
        return about_p and report["posthoc"]["test"] == "Conover-Iman"
    return False


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_every_released_name_argument_default_and_flag_is_still_there(folder):
    released = (folder / "interface.txt").read_text(encoding="utf-8").splitlines()
    # No caller can use the name of `*args`, which follows SciPy's.
    released = [re.sub(r"^(scipy_stats.tukey_hsd .*)args", r"\1samples", fact) for fact in released]
    assert set(released) - set(pin.interface()) == set()


@pytest.mark.parametrize(("folder", "call", "plain"), OBJECTS)
def test_a_stored_object_opens_whole_and_still_computes(folder, call, plain):
    thing = stored(folder, call)
    assert type(thing) is type(pin.evaluate(call))
    if isinstance(thing, sc.Groups):
        assert_keeps(pin.plain(thing), plain, corrected)
        # Release 0.1.0 stored the scores of levels without their words.
        assert_keeps(pin.plain(pin.evaluate(call)), pin.plain(thing))
    else:
        assert_keeps(pin.plain(thing), plain)
        assert pin.plain(thing).get("notes") == plain.get("notes")
    assert pin.plain(pickle.loads(pickle.dumps(thing))) == pin.plain(thing)


@pytest.mark.parametrize(("folder", "call", "plain"), OBJECTS)
def test_a_stored_result_has_every_method_of_a_new_one(folder, call, plain):
    thing = stored(folder, call)
    assert str(thing)
    if dataclasses.is_dataclass(thing):
        assert hash(dataclasses.replace(thing)) == hash(thing)
        assert repr(thing).startswith(type(thing).__name__)
    for method in ("_repr_html_", "to_records", "to_svg", "to_html", "to_markdown"):
        assert not hasattr(thing, method) or getattr(thing, method)()
    if isinstance(thing, sc.Report):
        advised = 1 if thing.effect_name == "epsilon_squared" else 2
        faults = ["unequal variances", "non-normal values"][: min(advised, len(thing.checks))]
        if thing.design == "matched":
            faults = ["non-normal differences"][: len(thing.checks)]
        if "residuals" in thing._checked:
            faults = ["unequal variances", "non-normal residuals"]
            faults += ["non-normal changes"] if thing.design == "mixed" else []
        assert re.findall(r"unequal variances|non-normal \w+", str(thing)) == faults
    if isinstance(thing, sc.PosthocResult):
        first = thing.comparisons[0]
        assert thing.pair(first.second, first.first).difference == -first.difference


@pytest.mark.parametrize(("folder", "call", "plain"), OBJECTS)
def test_a_released_call_gives_its_released_answer(folder, call, plain):
    assert_keeps(pin.plain(pin.evaluate(call)), plain, corrected)


@pytest.mark.parametrize(
    ("folder", "entry"),
    [pytest.param(folder, entry, id=entry["call"]) for folder, entry in lines("further.jsonl")],
)
def test_what_the_other_calls_stored_opens_too(folder, entry):
    thing = stored(folder, entry["call"], "further.pickle")
    for it in (thing, pickle.loads(pickle.dumps(thing)), pin.evaluate(entry["call"])):
        assert_keeps({"it": pin.evaluate(entry["reading"], it=it)}, {"it": entry["value"]})


@pytest.mark.parametrize(
    "run", [run for _, run in lines("command.jsonl")], ids=lambda r: r["flags"]
)
def test_a_released_command_gives_its_released_json(run):
    new, old = pin.command_json(run["file"], run["flags"]), run["json"]
    sizes = [group["n"] for group in old.get("summaries", ())]
    if sizes and max(sizes) < 3:  # corrected: no check can work on these
        assert new["checks"] == []
        old = {**old, "checks": []}
    assert_keeps(new, old, corrected)


@pytest.mark.parametrize("folder", RELEASES, ids=lambda folder: folder.name)
def test_a_release_stored_each_of_its_classes(folder):
    facts = (folder / "interface.txt").read_text(encoding="utf-8").splitlines()
    classes = {fact.split()[0].split(".")[0] for fact in facts if fact[0].isupper()}
    calls = pickle.loads((folder / "objects.pickle").read_bytes())
    found = {type(stored(folder, call)).__name__ for call in calls}
    assert classes == found - PRIVATE_REPORTS


def test_the_latest_release_stored_each_kind_of_report():
    calls = pickle.loads((RELEASES[-1] / "objects.pickle").read_bytes())
    assert {type(stored(RELEASES[-1], call)).__name__ for call in calls} >= PRIVATE_REPORTS
