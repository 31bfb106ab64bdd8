"""Measure how time and peak memory grow with the values and the groups, on awkward input too."""

from __future__ import annotations

import random
import sqlite3
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import pandas

import stats_core as sc

from harness import (
    Samples,
    command_line,
    duration,
    in_a_new_process,
    markdown,
    normal_groups,
    peak_megabytes,
    publish,
    setting,
    times,
)

PAGE = "performance.md"
SIZES = (10**4, 10**5, 10**6)
BY_VALUES = [
    *(sc.welch_anova, sc.wilcox_anova, sc.mann_whitney),
    *(sc.mood_median, sc.hodges_lehmann, sc.levene, sc.fligner_killeen, sc.shapiro_wilk),
    *(sc.dunn, sc.compare),
]
BY_GROUPS = [
    *(sc.welch_anova, sc.kruskal_wallis, sc.levene, sc.pairwise_t, sc.tukey_hsd, sc.games_howell),
    *(sc.conover_iman, sc.dunn, sc.nemenyi, sc.steel_dwass, sc.pairwise_mann_whitney),
    sc.pairwise_mood_median,
]
SHAPES: dict[str, Callable[[Samples], Samples]] = {
    "random": lambda groups: groups,
    "sorted": lambda groups: [sorted(group) for group in groups],
    "reversed": lambda groups: [sorted(group, reverse=True) for group in groups],
    "constant": lambda groups: [[0.1] * len(group) for group in groups],
    "two-valued": lambda groups: [[float(v > 10) for v in group] for group in groups],
    "one missing": lambda groups: [[*groups[0][1:], None], groups[1]],
}


def seconds(call: Callable[[], object]) -> float:
    """The best of three runs, or one run of a slow call."""
    best = float("inf")
    for _ in range(3):
        start = time.perf_counter()
        call()
        best = min(best, time.perf_counter() - start)
        if best > 2:
            break
    return best


def cost(call: Callable[[], object]) -> str:
    """Memory is traced in a run of its own, since tracing is slow. The input is not counted."""
    time_taken = duration(seconds(call))
    tracemalloc.start()
    call()
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    return f"{time_taken}, {megabytes:.{2 if megabytes < 1 else 0}f} MB"


def whole(procedure: Any, groups: Any) -> None:
    """Run a procedure with all that a user would ask of it."""
    result = procedure([*groups[0], *groups[1]] if procedure is sc.shapiro_wilk else groups)
    if isinstance(result, sc.PosthocResult):
        result.letters()


def rows(procedures: Iterable[Any], inputs: list[Any], measure: Any = cost) -> list[list[str]]:
    return [
        [f"`{p.__name__}`", *(measure(partial(whole, p, data)) for data in inputs)]
        for p in procedures
    ]


def by_values() -> str:
    inputs = [normal_groups(random.Random(1), 2, n // 2) for n in SIZES]
    table = rows(BY_VALUES, inputs)
    counts = [[{v: n // 100 + i * v for v in range(50)} for i in range(2)] for n in SIZES]
    on_counts = (
        cost(lambda c=c: sc.compare(sc.Groups.from_counts(c), method="ranks")) for c in counts
    )
    table.append(["`compare` on counts of 50 distinct values", *on_counts])
    return markdown(["two groups", *(f"{n:,} values" for n in SIZES)], table)


def families() -> str:
    """Each call with its usual size, and what that counts."""

    def on(k: int, call: Callable[[Any], object]) -> Callable[[int], Callable[[], object]]:
        return lambda n: partial(call, normal_groups(random.Random(1), k, n))

    def yes_or_no(call: Callable[[Any], object]) -> Callable[[int], Callable[[], object]]:
        return lambda n: partial(
            call, [[v > 10 for v in sample] for sample in normal_groups(random.Random(1), 3, n)]
        )

    def on_counts(call: Callable[[Any], object]) -> Callable[[int], Callable[[], object]]:
        return lambda n: partial(call, [[n // 4 + 9, n // 4], [n // 4 - 9, n // 4]])

    def in_blocks(n: int) -> Callable[[], object]:
        treatments = enumerate(normal_groups(random.Random(1), 5, n))
        cells = {(i, j): [value] for i, values in treatments for j, value in enumerate(values)}
        return partial(sc.two_way_anova, cells, interaction=False)

    def over_time(n: int) -> Callable[[], object]:
        (values,) = normal_groups(random.Random(1), 1, 3 * n)
        subjects = [row // 3 for row in range(3 * n)]
        factors = {"arm": [subject % 3 for subject in subjects], "week": [0, 1, 2] * n}
        return partial(sc.factorial_anova, values, factors, subjects=subjects)

    def adjusted_in_blocks(n: int) -> Callable[[], object]:
        values, before = normal_groups(random.Random(1), 2, 5 * n)
        blocks = {"block": [row // 5 for row in range(5 * n)]}
        factors, covariates = {"arm": [*"abcde"] * n}, {"before": before}
        return partial(sc.factorial_anova, values, factors, blocks=blocks, covariates=covariates)

    two = (sc.paired_t_test, sc.wilcoxon_signed_rank, sc.sign_test, sc.pseudomedian, sc.yuen_test)
    two += (sc.brunner_munzel, sc.kolmogorov_smirnov, sc.cohens_d, sc.geometric_mean_ratio)
    three = (sc.friedman, sc.repeated_measures_anova, sc.trimmed_anova, sc.jonckheere_terpstra)
    work = [
        *((f"`{call.__name__}`", 1000, "in each of two", on(2, call)) for call in two),
        *((f"`{call.__name__}`", 1000, "in each of three", on(3, call)) for call in three),
        (
            "`compare`, matched",
            1000,
            "in each of three",
            on(3, lambda g: sc.compare(sc.Matched(g))),
        ),
        ("`kendall_tau`", 10_000, "pairs", on(2, sc.kendall_tau)),
        ("`two_way_anova`, 5 treatments", 100, "blocks", in_blocks),
        ("`factorial_anova`, 5 treatments and a covariate", 100, "blocks", adjusted_in_blocks),
        ("`factorial_anova`, 3 groups at 3 visits", 1000, "subjects", over_time),
        ("`cochran_q`", 1000, "in each of three", yes_or_no(sc.cochran_q)),
        *(
            (f"`{call.__name__}`", 1000, "cases", on_counts(call))
            for call in (sc.fisher_exact_test, sc.proportions_test, sc.mcnemar)
        ),
        (
            "`bootstrap`, 999 resamples",
            30,
            "values",
            on(1, lambda g: sc.bootstrap(g, sum, resamples=999)),
        ),
        (
            "`permutation_test`, 999 resamples",
            30,
            "in each of two",
            on(2, lambda g: sc.permutation_test(g, lambda x, y: sum(x), resamples=999)),
        ),
        (
            "`dunnett`",
            4,
            "groups of 20",
            lambda k: partial(sc.dunnett, normal_groups(random.Random(1), k, 20), control=0),
        ),
    ]
    table = [
        [name, f"{n:,} {what}", *(cost(make(n * factor)) for factor in (1, 10, 100))]
        for name, n, what, make in work
    ]
    return markdown(["", "usual size", "at that size", "× 10", "× 100"], table)


def mixed_models() -> str:
    def trial(n: int, visits: int, role: str) -> Callable[[], object]:
        """Two arms and a covariate. Up to a third of the subjects drop out."""
        generator, table = random.Random(1), []
        for subject in range(n):
            before = generator.gauss(0, 1)
            level = generator.gauss(before, 1)
            for week in range(min(visits, generator.randint(1, 3 * visits))):
                table.append((generator.gauss(level, 1), subject % 2, week, before, subject))
        y, arm, week, before, ids = zip(*table)
        factors = {"arm": arm, "week": week}
        return partial(sc.mixed_model, y, factors, covariates={"before": before}, **{role: ids})

    counts = (100, 1000, 10_000, 100_000)
    table = [
        [f"`{role}`, {visits} visits", *(cost(trial(n, visits, role)) for n in counts)]
        for role, visits in (("clusters", 4), ("subjects", 4))
    ]
    table.append(
        ["`subjects`, 12 visits", *(duration(seconds(trial(n, 12, "subjects"))) for n in counts)]
    )
    return markdown(["`mixed_model` with", *(f"{n:,} subjects" for n in counts)], table)


def adjusted_outcomes() -> str:
    def calls(n: int, strata: int) -> dict[str, Callable[[], object]]:
        """Two arms. No two ages or times are equal."""
        generator = random.Random(1)
        arms, sites = [i % 2 for i in range(n)], [i // 2 % strata for i in range(n)]
        ages = [generator.uniform(30, 90) for _ in arms]
        y = [int(generator.gauss(age, 20) > 65) for age in ages]
        terms = {"blocks": {"site": sites}, "covariates": {"age": ages}}
        return {
            "cochran_mantel_haenszel": partial(sc.cochran_mantel_haenszel, y, arms, blocks=sites),
            "logistic_model": partial(sc.logistic_model, y, {"arm": arms}, **terms),
            "log_rank_test": partial(sc.log_rank_test, ages, arms, events=y, blocks=sites),
        }

    shapes = [(10_000, 10), (100_000, 10), (1_000_000, 10), (100_000, 1000), (100_000, 10_000)]
    timings = [
        {name: duration(seconds(call)) for name, call in calls(*shape).items()} for shape in shapes
    ]
    table = [
        [f"{n:,}", f"{strata:,}", *each.values()] for (n, strata), each in zip(shapes, timings)
    ]
    return markdown(["rows", "strata", *(f"`{name}`" for name in times[0])], table)


def slow_corners() -> str:
    generator = random.Random(1)

    def numbers(n: int) -> list[float]:
        return [round(generator.gauss(0, 1), 3) for _ in range(n)]

    def sparse(categories: int) -> list[str]:
        weights = [rank**-1.5 for rank in range(1, categories + 1)]
        return generator.choices([f"c{i}" for i in range(categories)], weights, k=300)

    def report(table: dict[str, Any], **design: Any) -> Callable[[], object]:
        return lambda: str(sc.compare_table(table, group="arm", **design))

    covariates = {f"x{i}": numbers(5000) for i in range(50)}
    variables = {f"v{i}": sparse(4 + i % 7) for i in range(30)}
    plots = {"arm": [*range(300)] * 3, "block": sorted([0, 1, 2] * 300), "x": numbers(900)}
    levels = {"level": [*range(200)] * 20}
    repeated = sc.factorial_anova(numbers(4000), levels, subjects=sorted([*range(20)] * 200))
    work = {
        "a report with 50 covariates, on 5,000 rows": report(
            {"arm": generator.choices("abc", k=5000), "y": numbers(5000), **covariates},
            value="y",
            covariates=list(covariates),
        ),
        "a baseline table of 30 sparse categorical variables, on 300 rows": report(
            {"arm": generator.choices("abc", k=300), **variables}, outcomes=list(variables)
        ),
        "a report on 6 groups and 20 sparse categories, with its pairs": report(
            {"arm": generator.choices("abcdef", k=300), "y": generator.choices(range(20), k=300)},
            value="y",
            categorical=["y"],
        ),
        "the pairs of 200 within-subject levels": partial(repeated.pairwise, "level"),
        "a report on 300 varieties in blocks, with a covariate": report(
            {**plots, "y": numbers(900)}, value="y", blocks=["block"], covariates=["x"]
        ),
    }
    return markdown(
        ["work", "time"], [[name, duration(seconds(call))] for name, call in work.items()]
    )


def formats() -> str:
    def sources(n: int, folder: Path) -> dict[str, Callable[[], Any]]:
        generator = random.Random(1)
        records = [{"g": "abc"[i % 3], "v": round(generator.gauss(10, 1), 4)} for i in range(n)]
        frame, database = pandas.DataFrame(records), sqlite3.connect(":memory:")
        frame.to_sql("t", database, index=False)
        frame.to_excel(folder / "t.xlsx", index=False)
        texts = {
            "CSV": frame.to_csv(index=False),
            "aligned text": frame.to_string(index=False),
            "Markdown": markdown(["g", "v"], (record.values() for record in records)),
            "JSON": frame.to_json(orient="records"),
            "JSON Lines": frame.to_json(orient="records", lines=True),
        }
        for name, text in texts.items():
            (folder / name).write_text(text)
        paths = {**{name: folder / name for name in texts}, ".xlsx": folder / "t.xlsx"}
        held = {**paths, "a pandas frame": frame, "rows as dicts": records}
        found = {name: partial(sc.read_groups, source) for name, source in held.items()}
        return {**found, "a cursor": lambda: sc.read_groups(database.execute("SELECT * FROM t"))}

    sizes, columns = (2000, 20_000, 200_000), []
    for n in sizes:
        with tempfile.TemporaryDirectory() as folder:
            columns.append({name: cost(call) for name, call in sources(n, Path(folder)).items()})
    table = [[name, *(column[name] for column in columns)] for name in columns[0]]
    return markdown(["`read_groups` on", *(f"{n:,} rows" for n in sizes)], table)


def streaming() -> str:
    sizes = (10**5, 10**7)
    cells = [cost(lambda n=n: sc.Summary.of(i / 7 for i in range(n))) for n in sizes]
    return markdown(
        ["", *(f"{n:,} values" for n in sizes)], [["`Summary.of` on a generator", *cells]]
    )


def resident_cost(call: Callable[[], object]) -> str:
    """Time one run, and see how far it raises the process's peak memory."""
    before, start = peak_megabytes(), time.perf_counter()
    call()
    return f"{duration(time.perf_counter() - start)}, {peak_megabytes() - before:.0f} MB"


def cost_in_a_new_process(call: Callable[[], object]) -> str:
    """For calls that tracing would slow down to many minutes."""
    return in_a_new_process(resident_cost, call)


def by_groups() -> str:
    *small, large = (normal_groups(random.Random(1), k, 20) for k in (5, 50, 500))
    table = zip(rows(BY_GROUPS, small), rows(BY_GROUPS, [large], cost_in_a_new_process))
    header = ["groups of 20", "5 (10 pairs)", "50 (1,225 pairs)", "500 (124,750 pairs)"]
    return f"{markdown(header, [[*row, last] for row, (_, last) in table])}\n\n{setting()}"


def by_shapes() -> str:
    million = normal_groups(random.Random(1), 2, 500_000)
    inputs = [shape(million) for shape in SHAPES.values()]
    procedures = sc.fisher_anova, sc.kruskal_wallis, sc.hodges_lehmann
    table = [
        [name, *(times(float(each) / float(usual)) for each in others)]
        for name, usual, *others in rows(procedures, inputs, lambda call: str(seconds(call)))
    ]
    return markdown(["a million values", *list(SHAPES)[1:]], table)


def main() -> None:
    tables = {"shapes": by_shapes, "streaming": streaming, "values": by_values, "groups": by_groups}
    tables.update(
        families=families,
        mixed=mixed_models,
        adjusted=adjusted_outcomes,
        corners=slow_corners,
        formats=formats,
    )
    parser = command_line(__doc__)
    parser.add_argument("--only", choices=tables, help="make just this table")
    flags = parser.parse_args()
    for name in [flags.only] if flags.only else tables:
        publish("large-data.md" if name == "streaming" else PAGE, name, tables[name](), flags.write)


if __name__ == "__main__":
    main()
