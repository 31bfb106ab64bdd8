"""Each combination of roles and options is refused for its reason, or runs the analysis named here.

The combinations come from the declarations, so a new option fails until it has a value below. What
is expected of them is stated here as conflicts, independently of the lists of what is accepted.
"""

import itertools
import json
import random
from dataclasses import replace
from typing import get_args

import pytest

import stats_core as sc
from stats_core.analysis import analyses
from stats_core.analysis.plans import Method
from stats_core.cli import trial
from stats_core.cli.output import strict_json
from stats_core.spec import DECLARATIONS, FORMAT, ROWS, options_in

GENERATOR = random.Random(6)
ARMS = ["a", "b", "c"]


def csv_of(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows), ""])


def measured(arm):
    return round(GENERATOR.gauss(20 + 2 * ARMS.index(arm), 2), 2)


def about(i):
    """A subject's id, sex, site, litter, half and age."""
    return f"s{i}", "FM"[i % 2], "xy"[i // 2 % 2], f"l{i // 2}", "pq"[i // 12], 30 + i * 7 % 23


ABOUT = "id,sex,site,litter,half,age"
CELLS = list(itertools.product(ARMS, "FM", "xy", "pq"))
FILES = {
    "long.csv": csv_of(
        f"arm,{ABOUT},time_ms,wait_ms,grade,ok,code",
        [
            (arm, *about(i), measured(arm), measured(arm), *words, GENERATOR.choice([1, 2, 3]))
            for arm in ARMS
            for i in range(24)
            for words in [map(GENERATOR.choice, (["low", "mid", "top"], ["yes", "no"]))]
        ],
    ),
    "wide.csv": csv_of(f"{ABOUT},a,b,c", [(*about(i), *map(measured, ARMS)) for i in range(24)]),
    "only.csv": csv_of("a,b,c", [map(measured, ARMS) for _ in range(24)]),
    "rows.csv": csv_of(
        "arm,r1,r2,r3,r4,r5,r6,r7,r8", [(arm, *map(measured, arm * 8)) for arm in ARMS]
    ),
    "counts.csv": csv_of("arm,won,lost", [("a", 30, 70), ("b", 45, 55), ("c", 21, 90)]),
    "trials.csv": csv_of("arm,won,n", [("a", 30, 100), ("b", 45, 100), ("c", 38, 100)]),
    "means.csv": csv_of("arm,mean,sd,n", [(arm, measured(arm), 2.1, 12) for arm in ARMS]),
}
LONG = {"source": "long.csv", "group": "arm"}
LAYOUTS = {
    "numbers": {**LONG, "value": "time_ms"},
    "ordinal": {**LONG, "value": "grade", "levels": ["low", "mid", "top"]},
    "binary": {**LONG, "value": "ok", "success": "yes"},
    "codes": {**LONG, "value": "code", "categorical": ["code"]},
    "times": {**LONG, "value": "time_ms", "event": "ok=yes"},
    "outcomes": {**LONG, "outcomes": ["time_ms", "wait_ms"]},
    "columns": {"source": "wide.csv", "columns": ARMS},
    "wide": {"source": "only.csv", "wide": True},
    "rows": {"source": "rows.csv", "rows": True},
    "counts": {"source": "counts.csv", "counts": True},
    "trials": {"source": "trials.csv", "successes": "won", "trials": "n"},
    "summaries": {"source": "means.csv", "summaries": ["mean", "sd", "n"]},
}
HAVE_NO_OTHER_COLUMNS = ("wide", "rows", "counts", "trials", "summaries")
ROLES = {
    "subject": "id", "average_by": "id", "factors": ["sex"], "blocks": ["site"],
    "covariates": ["age"], "cluster": "litter", "by": ["half"],
}  # fmt: skip
OPTIONS = {
    "matched": True, "correction": "none", "control": "b", "alpha": 0.2, "relative": True,
    "quantile": 0.5, "fail_above": 0.5, "fail_below": 0.5, "fail_worse": 0.5,
    "test": "kruskal_wallis:permutation", "posthoc": "dunn", "trim": 0.1, "adjust": "bh",
    "resamples": 19, "seed": 4, "mixed": True,
}  # fmt: skip
METHODS = [*get_args(Method), "unheard-of"]
READING = {
    "as_is": True, "cell_range": "A1:L60", "where": {"sex": "F"}, "exclude": {"litter": "l1"},
    "categories": ["c", "a"], "decimal": ".", "delimiter": ",", "encoding": "latin-1", "header": 1,
    "footer": 3, "frequency": "code", "missing_values": ["s1"],
}  # fmt: skip
NOT_FOR_A_CSV_FILE_BY_FLAGS = {"sheet", "sheets", "missing"}

MODEL, MATCHED = "factors blocks covariates", "subject matched"
CHANGES = "relative quantile fail_above fail_below fail_worse"
NOT_OF_MEANS = "ranks trimmed proportions"
CONFLICTS = [
    ("rows counts successes summaries", "subject average_by"),
    ("rows counts summaries", "cluster"),
    ("counts successes summaries", "matched"),
    ("summaries", "covariates"),
    ("counts", MODEL),
    ("event", f"{MATCHED} {CHANGES} factors covariates cluster mixed average_by test posthoc"),
    ("event", f"trim welch means fisher geometric two-way blocks-method {NOT_OF_MEANS}"),
    ("categorical", f"{MATCHED} {MODEL} {CHANGES} cluster average_by posthoc trim"),
    ("categorical", "welch means fisher ranks trimmed geometric"),
    ("counts successes summaries categorical correction fisher", "mixed"),
    (f"{MODEL} mixed", f"test posthoc trim {CHANGES} welch ranks trimmed"),
    ("mixed", "success proportions"),
    (MATCHED, "trim welch fisher trimmed"),
    ("cluster", "test posthoc trim quantile correction fisher ranks trimmed"),
    ("correction", "test"),
    (CHANGES, "test posthoc trim welch fisher trimmed two-way blocks-method"),
    (
        "quantile",
        f"{MATCHED} levels success counts successes summaries means geometric {NOT_OF_MEANS}",
    ),
    ("fail_worse", "fail_above fail_below"),
]
NEEDS = {"two-way": "factors", "blocks-method": "blocks", "unheard-of": ""}
NEEDS["mixed"] = f"{MATCHED} cluster"


def names_in(options):
    """Each method counts as an option. A correction without repeated measures has no effect."""
    method = {"blocks": "blocks-method"}.get(options.get("method"), options.get("method"))
    names = {*options, method} - {None}
    return names if names & {"subject", "matched"} else names - {"correction"}


def faults_of(options):
    """Return the options of each fault. A refusal must name all those of one."""
    names = names_in(options)

    def has(these):
        return [name for name in these.split() if name in names]

    faults = [
        pair for some, others in CONFLICTS for pair in itertools.product(has(some), has(others))
    ]
    faults += [(name,) for name, needed in NEEDS.items() if name in names and not has(needed)]
    if has(f"{MODEL} mixed") and has("levels") and not has("method"):
        faults.append(("levels",))
    if has(MODEL):
        binary = has("success successes proportions")
        others = has(f"{MATCHED} cluster average_by means geometric fisher two-way blocks-method")
        faults += itertools.product(binary, others)
    if has(f"{MODEL} mixed cluster event") and has("adjust") and not has(f"by outcomes {CHANGES}"):
        faults.append(("adjust",))
    if has("success") and not has(f"average_by cluster {CHANGES}"):
        faults += [
            ("success", name) for name in has("welch means geometric fisher ranks trimmed trim")
        ]
    return faults


def misfit_of(options):
    """Return the words that refuse a named procedure, or data, that the options do not fit."""
    names, method = names_in(options), options.get("method")
    is_binary = names & {"successes", "counts"} or (
        "success" in names and "average_by" not in names
    )
    are_counted = method == "proportions" or "categorical" in names or (is_binary and not method)
    if names & {"test", "posthoc"} and (are_counted or names & {"subject", "matched"}):
        return "is for values in independent groups"
    if names & {"test", "posthoc"} and method == "geometric":
        return "does not compare means"
    if "trim" in names and (are_counted or "test" in names or method not in (None, "trimmed")):
        return "is for the trimmed means"
    has_simultaneous_pairs = not (are_counted or names & {*MATCHED.split(), "posthoc", "trim"})
    if method in ("ranks", "trimmed") or (
        "levels" in names and not (method or "average_by" in names)
    ):
        has_simultaneous_pairs = False
    if (
        "adjust" in names
        and has_simultaneous_pairs
        and not names & {"by", "outcomes", *CHANGES.split()}
    ):
        return "controls the family-wise error itself"
    return None


def analysis_of(options):
    """Return the class of the report, and the name of its test or of its ratio."""
    names, method = names_in(options), options.get("method")
    is_matched = names & {"subject", "matched"}
    is_averaged = "average_by" in names
    is_binary = names & {"successes", "counts"} or ("success" in names and not is_averaged)
    if names & {*CHANGES.split()}:
        has_two_levels = "counts" in names or ("success" in names and not is_averaged)
        usual = "proportions" if is_binary else "quantile" if "quantile" in names else "means"
        return "ChangeTable", usual if has_two_levels else method or usual
    if "event" in names:
        return "SurvivalReport", "og-rank test"
    if names & {"factors", "covariates"} and (is_binary or method == "proportions"):
        return "LogisticReport", "Logistic regression"
    if "blocks" in names and (is_binary or method == "proportions"):
        return "BinaryReport", "Cochran-Mantel-Haenszel"
    if "mixed" in names or ("cluster" in names and names & {*MODEL.split()}):
        return "MixedReport", "Mixed model"
    if "cluster" in names:
        return "ClusteredReport", "Clustered t tests"
    if names & {*MODEL.split()}:
        return "FactorialReport", "ANCOVA" if "covariates" in names else "ANOVA"
    if "categorical" in names or (method == "proportions" and "levels" in names):
        return "CategoryReport", "test"
    if "test" in names:
        return "Report", "Kruskal-Wallis test (permutation)"
    usual = "ranks" if "levels" in names and not is_averaged else "means"
    method = method or ("proportions" if is_binary else "trimmed" if "trim" in names else usual)
    tests = {
        "means": ("Welch's ANOVA", "Repeated-measures ANOVA"),
        "geometric": ("Welch's ANOVA", "Repeated-measures ANOVA"),
        "welch": ("Welch's ANOVA",),
        "fisher": ("Fisher's one-way ANOVA",),
        "trimmed": ("Trimmed-means ANOVA",),
        "ranks": ("Kruskal-Wallis", "Friedman"),
        "proportions": ("Pearson's", "Cochran's Q"),
    }
    return "Report", tests[method][bool(is_matched)]


def suits_the_data(layout, options):
    """Leave out what these tables cannot give, whatever the analysis."""
    names, method = names_in(options), options.get("method")
    changes = names & {*CHANGES.split()}
    is_binary = layout in ("binary", "counts", "trials") and "average_by" not in names
    return not (
        (layout in HAVE_NO_OTHER_COLUMNS and names & ROLES.keys())
        or ("matched" in names and "subject" not in names and options["source"] == "long.csv")
        or ("matched" in names and "average_by" in names)
        or (method == "proportions" and not (is_binary or layout == "codes"))
        or ("fail_worse" in names and layout not in ("numbers", "outcomes"))  # no unit
        or (
            ("fail_above" in names or "fail_below" in names or "fail_worse" in names)
            and layout == "rows"
        )
        or (layout == "ordinal" and (changes or ("cluster" in names and not method)))
        or (layout == "summaries" and (names & {"test", "posthoc", "trim", "ranks", "trimmed"}))
        or (is_binary and method == "trimmed")
        or (
            method == "geometric"
            and layout in ("ordinal", "binary", "counts", "trials", "summaries")
        )
    )


def combinations_for(layout):
    """All pairs on plain numbers. Elsewhere each option alone, and beside each role."""
    roles = [{name: value} for name, value in ROLES.items()]
    others = [{name: value} for name, value in OPTIONS.items()] + [{"method": m} for m in METHODS]
    pairs = itertools.combinations([*roles, *others], 2)
    kept = [
        (a, b) for a, b in pairs if (layout == "numbers" or a in roles) and a.keys() != b.keys()
    ]
    for chosen in [{}, *roles, *others, *({**a, **b} for a, b in kept)]:
        quick = {"resamples": OPTIONS["resamples"]} if "test" in chosen else {}
        yield {**LAYOUTS[layout], **chosen, **quick}


def words_of(options):
    words = [options["source"], "--json"]
    for name, value in list(options.items())[1:]:
        if isinstance(value, dict):
            value = "=".join(*value.items())
        elif name.startswith("fail_"):
            value = f"{value:.0%}"
        text = ",".join(value) if isinstance(value, list) else str(value)
        words += [DECLARATIONS[name].flag, *([] if value is True else [text])]
    return words


def without_notes(data):
    """They spell their advice for Python or for the shell."""
    if isinstance(data, dict):
        return {key: without_notes(data[key]) for key in data if key not in ("notes", "reason")}
    return list(map(without_notes, data)) if isinstance(data, list) else data


def spellings(name):
    """How Python and the command name an option, or a method."""
    if name in DECLARATIONS:
        return f"{name}=", DECLARATIONS[name].flag
    method = name.removesuffix("-method")
    return f'method="{method}"', f"--method {method}"


def check_same_result(options, command):
    page = sc.compare_table(**options)
    status, output, errors = command(words_of(options))
    assert status in (0, 3), errors
    assert without_notes(json.loads(output)) == without_notes(
        json.loads(strict_json(page.to_dict()))
    )
    return page


def check(options, layout, command):
    if layout == "summaries" and options.keys() >= {"factors", "blocks"}:
        return  # the reader allows only one of them, whatever the analysis
    faults = faults_of(options)
    if not faults and not suits_the_data(layout, options):
        return
    if faults or (misfit := misfit_of(options)):
        with pytest.raises(sc.StatsError) as refusal:
            sc.compare_table(**options)
        status, _, errors = command(words_of(options))
        assert (status, isinstance(refusal.value, (sc.DataError, sc.UndefinedError))) == (2, False)
        for i, message in enumerate([str(refusal.value), errors.partition("error: ")[2]]):
            reason = message.partition(". ")[0]
            named = [all(spellings(name)[i] in reason for name in fault) for fault in faults]
            assert any(named) if faults else misfit in message, reason
        return
    page, (kind, name) = check_same_result(options, command), analysis_of(options)
    assert isinstance(page, sc.ReportSet) == bool(
        kind != "ChangeTable" and options.keys() & {"by", "outcomes"}
    )
    for each in page.reports.values() if isinstance(page, sc.ReportSet) else [page]:
        assert type(each).__name__ == kind
        assert name in (each.method if kind == "ChangeTable" else each.omnibus.test)


@pytest.fixture(autouse=True)
def files(command, monkeypatch):
    monkeypatch.setattr(trial._Trial, "leads_on", lambda *_: True)  # which takes most of the time
    command("--version", FILES)


def test_every_declared_option_has_a_value_here():
    of_layouts = {name for options in LAYOUTS.values() for name in options} - {"source"}
    tried = {*of_layouts, *ROLES, *OPTIONS, "method", *READING, *NOT_FOR_A_CSV_FILE_BY_FLAGS}
    tried |= {"failures", "medians", "tests"}  # which tests of their own combine with the roles
    assert tried == DECLARATIONS.keys()
    assert set(READING) <= {*options_in(ROWS, FORMAT), "frequency"}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_combination(layout, command):
    failures = []
    for options in combinations_for(layout):
        try:
            check(options, layout, command)
        except (AssertionError, sc.StatsError, pytest.fail.Exception) as error:
            failures.append(f"{' '.join(words_of(options))}: {str(error)[:150]}")
    assert not failures, "\n".join(failures)


@pytest.mark.parametrize("name", READING)
def test_each_option_of_reading(name, command):
    check_same_result({**LAYOUTS["numbers"], name: READING[name]}, command)


@pytest.mark.parametrize("roles", [{}, *({name: value} for name, value in ROLES.items())], ids=str)
def test_a_method_runs_only_where_an_analysis_lists_it(roles, monkeypatch):
    """With one entry of the table short of a method, nothing else takes it up."""
    options = {**LAYOUTS["numbers"], **roles, "method": "means"}
    sc.compare_table(**options)
    short = [replace(a, methods=set(a.methods) - {"means"}) for a in analyses.ANALYSES]
    monkeypatch.setattr(analyses, "ANALYSES", short)
    with pytest.raises(sc.StatsError, match=r'method="means".*The nearest analysis is'):
        sc.compare_table(**options)


@pytest.mark.parametrize("function", [sc.compare, sc.compare_changes, sc.compare_many])
def test_the_functions_on_groups_refuse_an_unlisted_method_too(function):
    groups = {"a": [1, 2, 4], "b": [3, 5, 9]}
    with pytest.raises(sc.StatsError, match="unheard-of"):
        function({"y": groups} if function is sc.compare_many else groups, method="unheard-of")


@pytest.mark.parametrize("other", [{"subject": "id"}, {"average_by": "id"}, {"levels": [1, 2, 3]}])
def test_a_reader_refuses_codes_that_no_analysis_could_take(other):
    with pytest.raises(sc.StatsError, match=r"categorical= and \w+= cannot go together"):
        sc.read_many(**LAYOUTS["codes"], **other)


def test_an_entry_that_needs_a_method_takes_only_those_that_it_lists(monkeypatch):
    added = analyses.Analysis(
        "a rank test within blocks",
        needs=[["blocks"], ["method"]],
        options={"group", "value"},
        methods=["ranks"],
        run=lambda data, spec: "by ranks",
    )
    monkeypatch.setattr(analyses, "ANALYSES", (added, *analyses.ANALYSES))
    options = {**LAYOUTS["numbers"], "blocks": ["site"]}
    assert sc.compare_table(**options, method="ranks") == "by ranks"
    assert "ANOVA" in sc.compare_table(**options, method="means").omnibus.test
    with pytest.raises(sc.StatsError, match='method="trimmed" cannot go together'):
        sc.compare_table(**options, method="trimmed")
