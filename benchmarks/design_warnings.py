"""Measure how often a report warns of its design: where it should, and where it need not."""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from typing import Any

import stats_core as sc

from harness import command_line, markdown, publish

ROWS, TABLES = 40, 2000
NOISES: dict[str, Callable[[random.Random, float], float]] = {  # each has a variance of about 1
    "normal": lambda generator, center: generator.gauss(center, 1),
    "exponential": lambda generator, center: center + generator.expovariate(1),
    "rounded": lambda generator, center: round(generator.gauss(center, 0.96)),
}
SIZES = (12, 40, 200)
WARNINGS = {
    "matched": "looks matched",
    "over a factor": "recur across the levels",
    "replicates": "resemble each other",
    "second factor": "explains much",
    "two values": "hold only two values",
}
UNITS = [i // 4 for i in range(ROWS)]


def crossed(count: int) -> list[int]:
    return [i % count for i in range(ROWS)]


def is_noted(generator: random.Random, noise: str, columns: list[list[int]], effect: float) -> bool:
    """The levels of the first column are evenly spaced, with the standard deviation `effect`."""
    count = max(columns[0]) + 1
    steps = generator.sample(range(count), count)
    spacing = effect / ((count**2 - 1) / 12) ** 0.5
    table = {
        "arm": ["ab"[2 * i // ROWS] for i in range(ROWS)],
        "y": [NOISES[noise](generator, 10 + spacing * steps[level]) for level in columns[0]],
        **{f"c{j}": [f"level {level}" for level in column] for j, column in enumerate(columns)},
    }
    notes = sc.compare(sc.read_groups(table, group="arm", value="y")).notes
    return any("explains much" in note or "resemble each other" in note for note in notes)


def caught(generator: random.Random, clusters: int, size: int, design_effect: float) -> str:
    """Return how often nested clusters are named, whose design effect is 1 + (size − 1)ρ."""
    correlation, named = (design_effect - 1) / (size - 1), 0
    boxes = [box for box in range(clusters) for _ in range(size)]
    for _ in range(TABLES // 4):
        levels = [generator.gauss(0, correlation**0.5) for _ in range(clusters)]
        y = [generator.gauss(levels[box], (1 - correlation) ** 0.5) for box in boxes]
        table = {"arm": [box % 2 for box in boxes], "y": y, "box": boxes}
        notes = sc.compare(sc.read_groups(table, group="arm", value="y")).notes
        named += any("resemble each other" in note for note in notes)
    return f"{400 * named / TABLES:.1f}"


def design_effects(generator: random.Random) -> str:
    effects = 1, 2, 4
    rows = [
        [clusters, size, *(caught(generator, clusters, size, effect) for effect in effects)]
        for clusters in (10, 20, 40, 80)
        for size in (5, 20)
    ]
    return markdown(["clusters", "rows in each", *(f"design effect {e}" for e in effects)], rows)


def ordinary_tables(generator: random.Random, n: int) -> dict[str, dict[str, Any]]:
    """Return the arguments of `compare_table` for tables of `n` rows whose design is as stated."""
    arms = ["ab"[2 * i // n] for i in range(n)]
    y = [generator.gauss(10 + (arm == "b"), 1) for arm in arms]

    def long(**unused: list[Any]) -> dict[str, Any]:
        return {"source": {"arm": arms, "y": y, **unused}, "group": "arm", "value": "y"}

    def drawn(low: int, high: int) -> list[int]:
        return [generator.randint(low, high) for _ in arms]

    people = {"id": [f"p{i}" for i in range(n)], "age": drawn(20, 70), "rating": drawn(1, 7)}
    sexes = ["FM"[i % 2] for i in range(n)]
    return {
        "an id, an age and a rating": long(**people),
        "the same, in blocks": {**long(**people, sex=sexes), "blocks": ["sex"]},
        "the same, with a second factor": {**long(**people, sex=sexes), "factors": ["sex"]},
        "a later score": long(later=[round(2 * v + generator.gauss(0, 1)) for v in y]),
        "a yes or no that follows the outcome": long(high=[["no", "yes"][v > 10.5] for v in y]),
        "replicates numbered anew in each group": long(rep=[i % (n // 2) for i in range(n)]),
        "wide: two independent columns": {"source": {"a": y[: n // 2], "b": y[n // 2 :]}},
        "wide: independent zeros and ones": {"source": {"a": drawn(0, 1), "b": drawn(0, 1)}},
    }


def false_alarms(generator: random.Random) -> str:
    counts: dict[str, Counter[tuple[str, int]]] = defaultdict(Counter)
    for n, _ in product(SIZES, range(TABLES // 2)):
        for name, arguments in ordinary_tables(generator, n).items():
            with suppress(sc.StatsError):  # a column of one value
                notes = " ".join(sc.compare_table(**arguments, as_is=True).notes)
                counts[name].update((w, n) for w, words in WARNINGS.items() if words in notes)
    rows = [
        [name, *(" / ".join(f"{200 * found[w, n] / TABLES:.1f}" for n in SIZES) for w in WARNINGS)]
        for name, found in counts.items()
    ]
    return markdown(["table", *WARNINGS], rows)


def main() -> None:
    flags = command_line(__doc__).parse_args()
    generator = random.Random(1)

    def irrelevant(*counts: int) -> list[list[int]]:
        return [generator.sample(crossed(count), ROWS) for count in counts]

    scenarios: dict[str, tuple[Callable[[], list[list[int]]], float]] = {
        "one irrelevant column": (lambda: irrelevant(2), 0),
        "five irrelevant columns": (lambda: irrelevant(2, 3, 4, 5, 10), 0),
        "irrelevant units": (lambda: [UNITS], 0),
        "irrelevant units and five irrelevant columns": (
            lambda: [UNITS, *irrelevant(2, 3, 4, 5, 10)],
            0,
        ),
        "a factor of 2 levels": (lambda: [crossed(2)], 1),
        "a factor of 4 levels": (lambda: [crossed(4)], 1),
        "a factor of 2 levels, beside four irrelevant columns": (
            lambda: [crossed(2), *irrelevant(3, 4, 5, 10)],
            1,
        ),
        "10 blocks": (lambda: [crossed(10)], 1),
        "10 units of 4 replicates": (lambda: [UNITS], 1),
    }
    rows = []
    for name, (columns, effect) in scenarios.items():
        noted = [
            sum(is_noted(generator, noise, columns(), effect) for _ in range(TABLES))
            for noise in NOISES
        ]
        rows.append([name, *(f"{100 * count / TABLES:.1f}%" for count in noted)])
    publish("evidence.md", "second-factor", markdown(["", *NOISES], rows), flags.write)
    publish("evidence.md", "false-warnings", false_alarms(generator), flags.write)
    publish("evidence.md", "design-effects", design_effects(generator), flags.write)


if __name__ == "__main__":
    main()
