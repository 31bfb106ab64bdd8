"""Measure how often a one-factor report warns of a second factor, or of replicates."""

from __future__ import annotations

import random
from collections.abc import Callable

import stats_core as sc

from harness import command_line, markdown, publish

ROWS, TABLES = 40, 2000
NOISES: dict[str, Callable[[random.Random, float], float]] = {  # each has a variance of about 1
    "normal": lambda generator, center: generator.gauss(center, 1),
    "exponential": lambda generator, center: center + generator.expovariate(1),
    "rounded": lambda generator, center: round(generator.gauss(center, 0.96)),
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


def main() -> None:
    flags = command_line(__doc__).parse_args()
    generator = random.Random(1)

    def irrelevant(*counts: int) -> list[list[int]]:
        return [generator.sample(crossed(count), ROWS) for count in counts]

    scenarios: dict[str, tuple[Callable[[], list[list[int]]], float]] = {
        "one irrelevant column": (lambda: irrelevant(2), 0),
        "five irrelevant columns": (lambda: irrelevant(2, 3, 4, 5, 10), 0),
        "irrelevant units": (lambda: [UNITS], 0),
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


if __name__ == "__main__":
    main()
