"""Data and helpers that several test files share."""

import csv
import inspect
import io
import math
import random
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import wraps
from itertools import permutations, product
from pathlib import Path

import pytest
from hypothesis import strategies as st

import stats_core as sc

ROOT = Path(__file__).resolve().parent.parent
PENGUINS = ROOT / "docs" / "penguins.csv"

# The worked values quoted for these data were computed in rational or 60-digit arithmetic by
# separate code, and compared with R, SciPy and Arb wherever those offer the procedure.
UNEVEN = {
    "A": [21.3, 21.4, 20.1, 19.2, 18.9],
    "B": [21.4, 17.2, 15.6, 22.1, 21.8, 23.5, 17.6, 21.3, 21.0],
    "C": [19.6, 23.7, 23.2, 27.4, 23.0, 22.3, 25.1, 23.0, 24.4, 21.9, 23.0, 24.6, 24.0, 22.9],
    "D": [17.4, 26.6, 24.4, 28.2, 25.2, 30.4, 23.6],
}  # fmt: skip
VISITS = {
    "A": [19.3, 21.7, 19.4, 18.4, 17.6, 19.6, 23.5, 20.6, 22.4],
    "B": [19.2, 21.7, 19.9, 19.4, 17.9, 19.4, 23.9, 21.9, 23.2],
    "C": [22.4, 23.1, 21.8, 19.0, 17.0, 19.7, 24.0, 23.0, 24.3],
    "D": [20.3, 22.4, 20.4, 20.6, 18.2, 20.6, 24.7, 22.0, 24.3],
}
CELLS = {
    ("low", "F"): [12, 15, 11], ("low", "M"): [18, 21, 17, 22, 19],
    ("mid", "F"): [14, 19, 16, 17], ("mid", "M"): [20, 25],
    ("high", "F"): [23, 19], ("high", "M"): [24, 22, 27, 21],
}  # fmt: skip
SURVEY = {
    label: list(map(int, answers))
    for label, answers in {
        "A": "3424225333433222111222313332212",
        "B": "114143333432223241",
        "C": "22151335142324233515433353333325113343334335",
        "D": "4254324222353243453332454",
        "E": "333333324421",
    }.items()
}


def taking(annotation, name=None):
    """Return the public functions whose first parameter is annotated, and named, like this."""
    firsts = {
        function: next(iter(inspect.signature(getattr(sc, function)).parameters.values()))
        for function in FUNCTIONS
    }
    return [
        function
        for function, first in firsts.items()
        if first.annotation == annotation and name in (None, first.name)
    ]


def returning(*annotations):
    return [
        name
        for name in FUNCTIONS
        if inspect.signature(getattr(sc, name)).return_annotation in annotations
    ]


# Found from the public names, so that a new procedure cannot miss the shared suites.
FUNCTIONS = [name for name in sc.__all__ if name.islower()]
TWO_SAMPLE, TWO_FACTOR = taking("GroupsLike", "x"), taking("GroupsLike", "cells")
PROCEDURES = [name for name in (*taking("GroupsLike"), "compare") if name not in TWO_FACTOR]
ON_COLUMNS = (
    "factorial_anova", "mixed_model", "logistic_model", "cochran_mantel_haenszel", "log_rank_test",
)  # fmt: skip
ON_COUNTS = ["binomial_test", "goodness_of_fit", *taking("TableLike"), *taking("MatchedOutcomes")]
CORRELATIONS, POWER = returning("CorrelationResult", "RegressionResult"), returning("PowerResult")
EITHER_DESIGN = [name for name in taking("SamplesLike") if name != "compare"]
MATCHED = [name for name in taking("MatchedLike") if name not in CORRELATIONS]
PAIRED = [name for name in taking("MatchedLike", "x") if name in MATCHED]


def procedure_named(name):
    """Return the procedure, with any argument filled in that it needs besides the data."""
    function = getattr(sc, name)

    @wraps(function)
    def call(groups, *more, **options):
        if name == "dunnett" and "control" not in options:
            groups = sc.Groups(groups)
            options["control"] = groups.labels[groups.sizes.index(min(groups.sizes))]
        if name == "equivalence_test":
            options.setdefault("margin", 2)
        if name in ("bootstrap", "permutation_test"):
            more, options = [lambda x, y: max(x) > max(y)], {"resamples": 50, **options}
        return function(groups, *(["linear"] if name == "contrast" else more), **options)

    return call


def single_results():
    """Yield every test's result and every estimate, on floats, integers and constants."""
    for data in (UNEVEN, SURVEY, {"a": [1] * 5, "b": [1] * 6}, {"a": [1] * 5, "b": [2] * 6}):
        for name in (*PROCEDURES, *MATCHED, *EITHER_DESIGN):
            with suppress(sc.UndefinedError):
                result = procedure_named(name)([values[:5] for values in data.values()][:2])
                if not isinstance(result, (sc.PosthocResult, sc.Report)):
                    yield result


def follow_advice(message, groups):
    """Run every call that a note or an error names, and return the results."""
    names = "|".join(name for name in (*PROCEDURES, *MATCHED) if name != "compare")
    calls = re.findall(rf"\b({names})\b(\((?:groups|matched).*?\))?", message)
    return [
        eval(
            f"sc.{name}{rest or '(groups)'}",
            {"sc": sc, "groups": groups, "matched": groups, "control": 0},
        )
        for name, rest in calls
    ]


def answer_of(report):
    """Return the verdict and the sentences on the pairs, which follow the design."""
    return " ".join(" ".join(str(report).split("\n\n")[1:3]).split())


def offered_commands(errors):
    """Return the arguments of each command that the standard error offers."""
    lines = [line for line in errors.splitlines() if line.startswith("stats-core ")]
    return [shlex.split(line, comments=True)[1:] for line in lines]


def close(expected, rel=1e-12, abs=0):
    return pytest.approx(expected, rel=rel, abs=abs)


def samples(values, groups=(2, 4), sizes=(1, 8)):
    sample = st.lists(values, min_size=sizes[0], max_size=sizes[1])
    return st.lists(sample, min_size=groups[0], max_size=groups[1])


def midranks(values):
    """Rank by the definition."""
    return [
        sum(w < v for w in values) + Fraction(sum(w == v for w in values) + 1, 2) for v in values
    ]


def leaves(data, path=()):
    """Yield (path, value) for everything inside nested dicts and lists."""
    if isinstance(data, (dict, list)):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(value, (*path, key))
    else:
        yield path, data


def assert_sound(result):
    """No NaN, only plain values, and every p a probability."""
    for path, value in leaves(result.to_dict()):
        assert type(value) in (str, int, float, bool, type(None)), path
        assert not (isinstance(value, float) and math.isnan(value)), path
        if path[-1] in ("pvalue", "pvalue_adjusted"):
            assert 0 <= value <= 1, path
        if path[-1] in ("log_pvalue", "log_pvalue_adjusted"):
            assert value <= 0, path


def penguins(*species):
    with PENGUINS.open(newline="") as file:
        rows = list(csv.reader(file))[1:]
    masses = [None if mass == "NA" else int(mass) for _, mass in rows]
    return sc.Groups.from_columns([name for name, _ in rows], masses, categories=species or None)


needs_processes = pytest.mark.skipif(sys.platform == "emscripten", reason="needs processes")


def run_python(program, *options, **keywords):
    """Run a program in a new interpreter, and return what it prints."""
    command = [sys.executable, *options, "-c", program]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **keywords)
    assert done.returncode == 0, done.stderr
    return done.stdout


UNITLESS = {"statistic", "df", "pvalue", "log_pvalue", "pvalue_adjusted", "n", "k", "confidence"}
TYPES_SCALES_AND_OFFSETS = [
    float,
    Decimal,
    lambda v: Fraction(v, 7),
    lambda v: v * 2.0**-900,
    lambda v: v * 2.0**900,
    lambda v: v + 2.0**44,
    lambda v: v + 10**30,
]


EXTREMES = [0, -0.0, 5e-324, 2.2e-308, 1e-160, 1.0, 1e160, 1e308, -1.7976931348623157e308]


FLOATS = st.one_of(st.sampled_from(EXTREMES), st.floats(), st.floats(-3, 3))


ANY_NUMBER = st.one_of(
    FLOATS,
    st.integers(-3, 3),
    st.sampled_from([None, True, 10**400, -(10**400) + 1, 2**53 + 1, Decimal("1e-9999")]),
    st.fractions(),
    st.decimals(places=3),
)


OPTION_VALUES = (
    [None, True, 0, 1, -1, 2, 0.5, 1e-320, 1 - 2**-53, 1e308, math.nan, 10**400, [], b"", "",
     "exact", "permutation", "ids", "kw-beta", "wallace-f1", "less", "hommel", "sidak", "ignore",
     "mean", "chi2", "ranks", "fisher", "unbiased", Decimal("0.9"), Decimal("sNaN"), Fraction(1, 3)]
)  # fmt: skip
ANY_OPTION = st.sampled_from(OPTION_VALUES)


def figures(result, only=None):
    """Return the result's numbers by path: all of them, or those in the named fields."""
    return {
        path: value
        for path, value in leaves(result.to_dict())
        if isinstance(value, (int, float)) and (only is None or only & set(path))
    }


def without_notes(result):
    return {path: value for path, value in leaves(result.to_dict()) if "notes" not in path}


def outcomes_in(result):
    return list(result) if isinstance(result, sc.PosthocResult) else [result]


def options_of(name):
    parameters = inspect.signature(getattr(sc, name)).parameters.values()
    return [p.name for p in parameters if p.kind == p.KEYWORD_ONLY]


def all_permutations(groups):
    """Yield every way to assign the values into groups of the same sizes, by brute force."""
    values = [value for group in groups for value in group]
    for labels in set(permutations(i for i, group in enumerate(groups) for _ in group)):
        yield [[v for v, label in zip(values, labels) if label == i] for i in range(len(groups))]


def carry_mpmath(folder, copy):
    """Follow the embedding page's recipe."""
    entry = Path(shutil.copytree(folder, copy.parent / "mpmath")) / "__init__.py"
    for path, old, new in (
        (copy / "special" / "multiprecision.py", "import mpmath  #", "from ... import mpmath  #"),
        (entry, "version(__name__)", '"1.4.0"'),
    ):
        path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def study(seed, weeks=1, sides=1):
    """Return the rows of an unbalanced trial, with whole numbers, in which every effect is real."""
    generator, rows = random.Random(seed), []
    cells = product("abc", "FM", ("north", "south"))
    subjects = [cell for cell in cells for _ in range(generator.randint(2, 4))]
    for i, (arm, sex, site) in enumerate(subjects):
        before, level, trend = (
            generator.randint(20, 60),
            generator.gauss(0, 5),
            generator.gauss(0, 3),
        )
        subject = {"id": f"s{i}", "arm": arm, "sex": sex, "site": site, "day": i % 3}
        subject.update(before=before, age=generator.randint(18, 80))
        for week, side in product(range(weeks), range(sides)):
            mean = before + level + trend * week + (3 + 4 * week) * (arm == "c") + 2 * (sex == "M")
            y = round(generator.gauss(mean + side, 3))
            rows.append({**subject, "week": week, "side": side, "y": y})
    return rows


def with_drop_outs(rows, seed):
    """After each row of a subject, it leaves with a chance of a fifth."""
    generator, gone, kept = random.Random(seed), set(), []
    for row in rows:
        if row["id"] not in gone:
            kept.append(row)
            if generator.random() < 0.2:
                gone.add(row["id"])
    return kept


def split_plot(fields):
    """Each field has a dry and a wet plot, and each plot has three kinds of seed."""
    generator, rows = random.Random(fields), []
    for field, water in product(range(1, fields + 1), ("dry", "wet")):
        level = generator.gauss(50 + field + 8 * (water == "wet"), 6)
        plot = {"field": field, "water": water, "plot": f"{water}{field}"}
        for i, seed in enumerate(("oat", "rye", "spelt")):
            rows.append({**plot, "seed": seed, "y": round(generator.gauss(level + i, 1), 1)})
    return rows


def as_csv(rows, columns=None):
    text = io.StringIO()
    writer = csv.DictWriter(text, columns or list(rows[0]), extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def trial(seed, n=150, arms="abc"):
    """Return rows with a binary outcome, and tied times of which about a third are censored."""
    generator, rows = random.Random(seed), []
    for _ in range(n):
        arm, sex, site = (generator.choice(levels) for levels in (arms, "fm", "wxyzz"))
        age = generator.randrange(30, 80)
        risk = 0.5 * arms.index(arm) - 0.6 * (site == "z") + (age - 55) / 30 - 0.3 * (sex == "f")
        due, last_seen = generator.expovariate(math.exp(risk) / 20), generator.uniform(0, 50)
        cured = int(generator.random() < 1 / (1 + math.exp(-risk)))
        outcomes = {
            "cured": cured,
            "weeks": round(min(due, last_seen)),
            "died": int(due < last_seen),
        }
        rows.append({"arm": arm, "sex": sex, "site": site, "age": age, **outcomes})
    return rows


def columns(rows, *names):
    """Return these columns by their names, or else all."""
    return {name: [row[name] for row in rows] for name in names or rows[0]}
