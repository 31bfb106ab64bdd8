"""Pin a release: `python tests/released/pin.py` writes a folder named after the version.

Run it once, on the commit that is released. A folder that exists is never written again.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import pickle
import re
import tempfile
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import stats_core as sc
from stats_core import cli, compat
from stats_core import plain as plain_layer
from stats_core.compat import scipy_stats

HERE = Path(__file__).resolve().parent
THREE = {
    "a": [21.3, 21.4, 20.1, 19.2, 18.9, 20.6, None],
    "b": [21.4, 17.2, 15.6, 22.1, 21.8, 23.5, 17.6],
    "c": [19.6, 23.7, 23.2, 27.4, 23.0, 22.3, 25.1, 23.0],
}
TWO = {label: THREE[label] for label in "ac"}
VISITS = {label: values[:7] for label, values in THREE.items()}
COUNTS = {"a": {1: 9, 2: 14, 3: 5}, "b": {1: 3, 2: 11, 3: 17}}

SOLVED = {"a": [1, 1, 0, 1, 1], "b": [0, 1, 0, 0, 1]}
RECORDS = [
    {"who": f"p{i}", "visit": label, "score": score}
    for label in "bc"
    for i, score in enumerate(VISITS[label])
]

CELLS = {
    ("a", "F"): [12, 15, 11], ("a", "M"): [18, 21, 17, 22],
    ("b", "F"): [14, 19, 16, 17], ("b", "M"): [20, 25],
}  # fmt: skip
SUITE = {
    "parse": {"old": [100, 101, 99, 102], "new": [110, 112, 111, 113]},
    "dump": {"old": [50, 52, 51, 49], "new": [49, 53, 50, 52]},
    "gone": {"old": [7, 8, 9]},
}
GO_OUTPUT = "".join(
    f"Benchmark{side.title()}-8 100 {time} ns/op\n"
    for side, times in SUITE["parse"].items()
    for time in times
)
TRIAL = {
    "arm": [*"aaaaaaaabbbbbbbbcccccccc"],
    "sex": [*"FFMM" * 6],
    "site": [*"wxyz" * 6],
    "cage": [f"cage {i // 2}" for i in range(24)],
    "colour": [["red", "green", "blue"][i * i % 7 % 3] for i in range(24)],
    "cured": [int(i * i % 11 < i / 2) for i in range(24)],
    "before": [10 + i * 7 % 9 for i in range(24)],
    "after": [12 + i * 7 % 9 + i // 8 * 2 + i * i % 5 / 2 for i in range(24)],
}
WEEKS = [
    {
        "id": i,
        "arm": "ab"[i % 2],
        "week": week,
        "y": 9 + i * 5 % 7 + week * (1 + i % 2) + i * week % 3,
    }
    for i in range(8)
    for week in (1, 2, 3)
]
LATENCIES = {
    "old": [10 + i * 37 % 101 for i in range(60)],
    "new": [12 + i * 41 % 103 for i in range(60)],
}
TIMES = {"build": ["old"] * 4 + ["new"] * 4, "time_ms": [*SUITE["parse"]["old"], 99, 103, 100, 101]}

GROUPS = [
    "sc.Groups(THREE)",
    "sc.Groups({'a': [Decimal('1.1'), 2, 4], 7: [Fraction(1, 3), 5, 7.5]})",
    "sc.Groups({'a': 'llmmh', 'b': 'mhhlh'}, levels=['l', 'm', 'h'])",
    "sc.Groups.from_columns('aaabbbc', [1, 2, 4, 3, 5, 9, 0], categories=['b', 'a'])",
    "sc.Groups.from_counts(COUNTS)",
    "sc.Groups.from_summaries({'a': sc.Summary(9, 1.5, 2), 'b': sc.Summary(12, 3, 1)})",
]
NEEDING_MORE = {
    "dunnett": "dunnett(THREE, control='a')",
    "contrast": "contrast(THREE, 'linear')",
    "equivalence_test": "equivalence_test(TWO, margin=4)",
    "permutation_test": "permutation_test(TWO, lambda x, y: max(x) - max(y))",
    "bootstrap": "bootstrap(THREE['c'], sum, resamples=200)",
}
OTHER_OBJECTS = [
    *GROUPS,
    *(f"used({groups})" for groups in GROUPS),
    "sc.Summary(9, 1.5, 2)",
    "sc.Matched(VISITS)",
    *(f"sc.{call}" for call in NEEDING_MORE.values()),
    "sc.binomial_test(7, 20)",
    "sc.goodness_of_fit([9, 14, 5])",
    "sc.one_sample_t_test(THREE['a'], mu=20)",
    *("sc.Normal(1, 2)", "sc.StudentT(3.5)", "sc.F(2, Decimal('27.5'))", "sc.ChiSquared(4)"),
    *("sc.Gamma(2.5, 4)", "sc.Beta(2, 12)", "sc.StudentizedRange(3, 10)"),
    "sc.F(2, 27).precise(25)",
    *(f"sc.{name}('why')" for name in ("StatsError", "DataError", "UndefinedError", "LimitError")),
    "sc.Interval(1.0, 2.5, 0.95)",
    "sc.compare(THREE).summaries[0]",
    "sc.tukey_hsd(THREE).pair('c', 'a')",
    "sc.pairwise_mann_whitney(THREE).pair('c', 'a')",
    "sc.shapiro_wilk(THREE['c'])",
    "sc.dunn(THREE, control='b', adjust='holm')",
    "sc.kruskal_wallis(THREE, method='kw-beta')",
    "sc.kruskal_wallis(THREE, method='permutation', resamples=200, seed=3)",
    "sc.mann_whitney(TWO, method='permutation', resamples=200, alternative='less')",
    "sc.compare(THREE, method='fisher', alpha=0.1)",
    "sc.compare(THREE, method='ranks')",
    "sc.compare(THREE, method='trimmed', control='a')",
    "sc.compare(sc.Matched(VISITS))",
    "sc.compare(SOLVED, method='proportions')",
    *(f"sc.compare({groups})" for groups in GROUPS[-2:]),
    f"sc.compare({GROUPS[2]})",
    "sc.compare(TWO, method='ranks')",
    "sc.compare(sc.Matched(VISITS), method='ranks')",
    "sc.compare(sc.Matched(SOLVED), method='proportions')",
    "sc.read_groups(RECORDS, group='visit', value='score')",
    "sc.compare(sc.read_groups(RECORDS, group='visit', value='score'))",
    "sc.read_matched(RECORDS, subject='who', group='visit', value='score')",
    "sc.read_groups(io.StringIO(GO_OUTPUT))",
    "sc.compare_changes(sc.read_groups(io.StringIO(GO_OUTPUT)), method='ranks', fail_above=0.03)",
    "sc.compare_changes(SUITE)",
    "sc.compare_changes(SUITE, fail_above=0.03, fail_below=0.1)",
    "sc.compare_changes(SUITE, fail_above=0.03).rows[0]",
    "sc.compare_changes(sc.Matched(VISITS), method='geometric')",
    "sc.compare_many(SUITE)",
    "sc.ratio_test(TWO, method='ranks', mu=0.9)",
    "sc.two_way_anova(CELLS, ss_type=3)",
    "sc.two_way_anova(CELLS, interaction=False).terms[1]",
    "sc.pairwise_marginal_means(CELLS)",
    "sc.compare(CELLS, method='two-way')",
    "sc.compare(CELLS, method='blocks')",
    "sc.power_t_test(difference=0.5, power=0.8)",
    "sc.power_anova(k=3, cohens_f=0.25, n=20)",
    "sc.power_proportions(baseline=0.3, n=(80, 120), power=0.8)",
    "sc.power_mcnemar(discordant=0.15, difference=0.05, n=300)",
    "sc.clustered_t_test(TRIAL['after'], clusters=TRIAL['cage'], mu=18)",
    "sc.quantile(LATENCIES['old'], 0.9)",
    "sc.ratio_test(LATENCIES, method='quantile', q=0.9)",
    "sc.factorial_anova(TRIAL['after'], {'arm': TRIAL['arm']}, covariates={'x': TRIAL['before']})",
    # Each kind of report.
    "sc.compare(TWO)",
    "sc.compare(sc.Matched({label: VISITS[label] for label in 'bc'}))",
    "trial(value='after', covariates=['before'])",
    "trial(value='after', factors=['sex'])",
    "trial(value='after', blocks=['site'])",
    "trial(value='after', factors=['sex'], covariates=['before'])",
    "sc.compare_table(WEEKS, group='arm', value='y', factors=['week'], subject='id')",
    "trial(value='after', cluster='cage')",
    "trial(value='cured', cluster='cage', where={'arm': ['a', 'c']})",
    "trial(value='colour', method='proportions')",
    "trial(outcomes=['before', 'colour', 'cured'], categorical=['cured'])",
    "trial(value='after', covariates=['before'], by='sex')",
    "sc.read_many(TRIAL, group='arm', outcomes=['before', 'after'])['after']",
    "sc.compare_changes(LATENCIES, method='quantile', q=0.9, fail_above=0.5)",
    "sc.compare_changes(sc.read_groups(TIMES), fail_worse=0.1)",
    "sc.compare_changes(SOLVED, method='proportions')",
]
# What the other packages' calls return, and the errors of the reader. Each has an expression that
# reads it, as `it`.
FURTHER_OBJECTS = {
    "scipy_stats.ttest_ind(X, Y)": "[*it, it.df, *it.confidence_interval()]",
    "scipy_stats.kruskal(X, Y)": "[it.statistic, it.pvalue]",
    "scipy_stats.ttest_ind(X, Y).confidence_interval()": "[it.low, it.high]",
    "scipy_stats.alexandergovern(X, Y)": "[it.statistic, it.pvalue]",
    "scipy_stats.tukey_hsd(X, Y)": "[it.pvalue.tolist(), it.confidence_interval().low.tolist()]",
    "scipy_stats.dunnett(X, control=Y)": "[it.pvalue[0], it.confidence_interval().low[0]]",
    "scipy_stats.median_test(X, Y)": "[it.pvalue, it.table.tolist()]",
    "scipy_stats.wilcoxon(X, method='approx')": "[*it, it.zstatistic]",
    "scipy_stats.ks_2samp(X, Y)": "[*it, it.statistic_location]",
    "scipy_stats.rankdata(X)": "it.tolist()",
    "scipy_stats.binomtest(7, 20)": "[it.pvalue, *it.proportion_ci()]",
    "scipy_stats.chi2_contingency([[9, 14], [3, 11]])": "[it.pvalue, it.expected_freq.tolist()]",
    "scipy_stats.norm": "it.sf(1)",
    "scipy_stats.t(4, scale=2)": "it.sf(1)",
    "scipy_stats.studentized_range(3, 10)": "it.sf(1)",
    "scipy_stats.pearsonr(X, Y[:7])": "[*it, *it.confidence_interval()]",
    "scipy_stats.spearmanr(X, Y[:7])": "[*it, it.correlation]",
    "scipy_stats.linregress(X, Y[:7])": "[*it, it.intercept_stderr]",
    "scipy_stats.describe(X)": "[it.nobs, it.mean, it.variance]",
    "scipy_stats.binom(10, 0.3)": "it.sf(4)",
    "compat.ts_kruskal_wallis([*'aaabbb'], [1, 2, 4, 3, 5, 6])": "dict(it)",
    "plain_layer.welch_t_test(X, Y)": "[it.statistic, it.pvalue]",
    "raised('a,b,c;x,p,1;x,q,2;y,p,3;y,q,5')": "isinstance(it, sc.StatsError)",
    "raised('g,v;a,1;a,2;b,4;b,oops')": "isinstance(it, sc.DataError)",
}
X, Y = THREE["b"], THREE["c"]

LONG = "g,v\n" + "".join(f"{g},{v or ''}\n" for g, values in THREE.items() for v in values)
BY_SUBJECT = "who,visit,score\n" + "".join("{who},{visit},{score}\n".format(**r) for r in RECORDS)
WIDE = "a,b\n1.5,4\n2,6\n4,9\n3,7\n3.5,2\n"
CROSSED = "g,sex,v,w\n" + "".join(
    f"{g},{sex},{v},{v * v % 17}\n" for (g, sex), values in CELLS.items() for v in values
)
TRIAL_CSV = "".join(",".join(map(str, row)) + "\n" for row in [TRIAL, *zip(*TRIAL.values())])
COMMANDS = [
    (LONG, ""),
    (LONG, "--group g --value v --method fisher --alpha 0.1"),
    (LONG, "--method ranks --posthoc dunn --adjust holm"),
    (LONG, "--test kruskal_wallis:permutation --resamples 200 --seed 3"),
    (LONG, "--test james_anova:1 --posthoc pairwise_t:welch"),
    (LONG, "--test hartung-argac-makambi-anova:unbiased --posthoc nemenyi:chi2"),
    (LONG, "--test mood_median:ignore --posthoc pairwise_mood_median:above"),
    (WIDE, "--wide --test student_t_test --posthoc tukey_hsd"),
    (WIDE, "--test mann_whitney:exact --posthoc pairwise_mann_whitney:normal"),
    ("a,b\n1,2\n1,2\n", "--method fisher"),
    ("g,v\na,lo\na,hi\na,lo\nb,hi\nb,hi\nb,lo\n", "--levels lo,hi"),
    (
        "x\ng:v\na:1,5\na:2\na:?\nb:4\nb:7,25\n",
        "--header 2 --delimiter : --decimal , --missing ? --encoding ascii",
    ),
    (LONG, "--control a"),
    (LONG, "--method trimmed --footer 1 --as-is"),
    (WIDE, "--columns b,a --exit-code"),
    (WIDE, "--paired --method ranks"),
    (BY_SUBJECT, "--subject who --group visit --value score"),
    ("g,r1,r2,r3\na,1,2,4\nb,5,7,6\n", "--rows"),
    ("g,v\na,pass\na,fail\na,pass\nb,fail\nb,fail\nb,pass\n", "--success pass"),
    ("page,yes,no\nold,56,944\nnew,81,919\n", "--counts"),
    ("page,orders,n\nold,56,1000\nnew,81,1000\n", "--successes orders --trials n --relative"),
    ("g,mean,sd,n\na,10,2,12\nb,12,3,9\n", "--summaries mean,sd,n"),
    (CROSSED, "--group g --value v --factor sex"),
    (CROSSED, "--group g --value v --block sex"),
    (CROSSED, "--group g --outcomes v,w --by sex"),
    (CROSSED, "--group g --value v --where sex=F --average-by w"),
    (CROSSED, "--group g --value v --by sex --fail-above 50% --fail-below 50%"),
    (GO_OUTPUT, "--relative"),
    (GO_OUTPUT, "--fail-worse 50% --strict"),
    ("page,low,mid,high\nold,20,31,9\nnew,12,30,22\n", "--counts"),
    (TRIAL_CSV, "--group arm --value after --covariate before --factor sex"),
    (TRIAL_CSV, "--group arm --value after --cluster cage"),
    (TRIAL_CSV, "--group arm --value after --cluster cage --relative"),
    (TRIAL_CSV, "--group arm --value after --quantile 0.5 --fail-above 90% --as-is"),
    (TRIAL_CSV, "--group arm --value colour --method proportions"),
    (TRIAL_CSV, "--group arm --outcomes colour:before --categorical cured --adjust none"),
]


def used(groups):
    """Fill every cache that these groups can hold."""
    for procedure in (sc.compare, sc.welch_anova, sc.kruskal_wallis, sc.steel_dwass):
        with contextlib.suppress(sc.DataError):
            procedure(groups)
    return groups


def trial(**roles):
    return sc.compare_table(TRIAL, group="arm", **roles)


def raised(table):
    try:
        sc.read_groups(io.StringIO(table.replace(";", "\n")))
    except sc.StatsError as error:
        return error
    raise AssertionError("the table was read")


def evaluate(call, **names):
    return eval(call, {**globals(), "Decimal": Decimal, "Fraction": Fraction, **names})


def calls():
    data = {"groups: GroupsLike": "THREE", "x: GroupsLike": "TWO"}
    data.update({"matched: MatchedLike": "VISITS", "x: MatchedLike": "VISITS['a'], VISITS['c']"})
    data.update({"table: TableLike": "[[9, 14], [3, 11]]", "matched: MatchedOutcomes": "SOLVED"})
    data.update(
        {"x: MatchedOutcomes": "SOLVED", "x: SamplesLike": "TWO", "groups: SamplesLike": "THREE"}
    )
    for name in filter(str.islower, sc.__all__):
        first = ": ".join(next(iter(getattr(sc, name).__annotations__.items())))
        if first in data and name not in NEEDING_MORE:
            yield f"sc.{name}({data[first]})"
    yield from OTHER_OBJECTS


def plain(thing):
    """Return what the object holds, or what it computes, as JSON would."""
    if isinstance(thing, sc.Groups):
        results = {"labels": thing.labels, "sizes": thing.sizes, "dropped": thing.dropped}
        for procedure in (sc.welch_anova, sc.kruskal_wallis, sc.steel_dwass, sc.compare):
            with contextlib.suppress(sc.DataError):
                results[procedure.__name__] = procedure(thing).to_dict()
    elif isinstance(thing, sc.Matched):
        results = {"dropped": thing.dropped, "anova": sc.repeated_measures_anova(thing).to_dict()}
    elif hasattr(thing, "to_dict"):
        results = thing.to_dict()
    elif hasattr(thing, "sf"):
        results = {"sf": float(thing.sf(0.75)), "isf": float(thing.isf(0.1))}
    elif isinstance(thing, Exception):
        results = {"args": thing.args}
    else:
        results = dataclasses.asdict(thing + thing)
    return json.loads(json.dumps(results))


def command(*arguments):
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
        assert cli.main(arguments) == 0
    return output.getvalue()


def command_json(contents, flags):
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "data.csv")
        file.write_text(contents, encoding="utf-8")
        return json.loads(command(str(file), "--json", *flags.split()))


def signature_facts(name, function):
    """One fact to a line, so that a new optional argument only adds lines."""
    parameters = inspect.signature(function).parameters.values()
    yield f"{name} requires ({', '.join(p.name for p in parameters if p.default is p.empty)})"
    for position, p in enumerate(parameters):
        place = "keyword" if p.kind is p.KEYWORD_ONLY else f"argument {position}"
        yield f"{name} {place} {p.replace(annotation=p.empty)}"


def class_facts(name, cls, constructible):
    public_bases = {base.__name__ for base in cls.__mro__[1:]} & {*sc.__all__, "ValueError"}
    yield from (f"{name} is a {base}" for base in sorted(public_bases))
    if issubclass(cls, Exception):
        return
    if constructible:
        yield from signature_facts(name, cls)
    for attribute in sorted({*getattr(cls, "__dataclass_fields__", ()), *dir(cls)}):
        if not attribute.startswith("_"):
            yield f"{name}.{attribute}"
            if callable(member := getattr(cls, attribute, None)):
                yield from signature_facts(f"{name}.{attribute}", member)


def interface():
    for name in sc.__all__:
        member = getattr(sc, name)
        if isinstance(member, type):  # results have no public constructor
            yield from class_facts(name, member, not hasattr(member, "to_dict"))
        else:
            yield from signature_facts(name, member)
    yield from class_facts("Precise", type(sc.Normal().precise(5)), False)
    for name in compat.__all__:
        yield from signature_facts(f"compat.{name}", getattr(compat, name))
    for name in scipy_stats.__all__:
        yield from signature_facts(f"scipy_stats.{name}", getattr(scipy_stats, name))
    for name in plain_layer.__all__:
        member = getattr(plain_layer, name)
        if member in ValueError.__subclasses__():
            yield f"plain.{name} is a ValueError"
        else:
            yield from signature_facts(f"plain.{name}", member)
    flags = re.findall(r"^  (?:-\w, )?(--[\w-]+)", command("--help-all"), re.MULTILINE)
    yield from (f"flag {flag}" for flag in flags)
    yield from (f"record {key}" for key in sc.tukey_hsd(THREE).to_records()[0])


def write_lines(path, entries):
    lines = (json.dumps(entry, ensure_ascii=False) + "\n" for entry in entries)
    path.write_text("".join(lines), encoding="utf-8")


def main():
    folder = HERE / sc.__version__
    folder.mkdir()
    (folder / "interface.txt").write_text("\n".join(interface()) + "\n", encoding="utf-8")
    pickles = {call: pickle.dumps(evaluate(call), protocol=4) for call in calls()}
    (folder / "objects.pickle").write_bytes(pickle.dumps(pickles, protocol=4))
    write_lines(
        folder / "objects.jsonl",
        ({"call": call, "plain": plain(evaluate(call))} for call in calls()),
    )
    pickles = {call: pickle.dumps(evaluate(call), protocol=4) for call in FURTHER_OBJECTS}
    (folder / "further.pickle").write_bytes(pickle.dumps(pickles, protocol=4))
    write_lines(
        folder / "further.jsonl",
        (
            {"call": call, "reading": reading, "value": evaluate(reading, it=evaluate(call))}
            for call, reading in FURTHER_OBJECTS.items()
        ),
    )
    write_lines(
        folder / "command.jsonl",
        ({"file": file, "flags": f, "json": command_json(file, f)} for file, f in COMMANDS),
    )


if __name__ == "__main__":
    main()
