"""Seeded random tables of ordinary data, which the reader must take whole and unasked."""

import io
import random
from collections import Counter

import stats_core as sc

SCALES = {
    "measurements": lambda g, level: round(g.gauss(20 + 2 * level, 2), 1),
    "whole measurements": lambda g, level: round(g.gauss(100 + 10 * level, 15)),
    "large effects": lambda g, level: round(g.gauss(10 + 10 * level, 1)),
    "skewed": lambda g, level: round(g.lognormvariate(level / 2, 1), 2),
    "ratings": lambda g, level: min(5, max(1, round(g.gauss(2.5 + level / 2, 1.1)))),
    "even ratings": lambda g, level: g.randint(1, 7),
    "small counts": lambda g, level: sum(g.random() < 0.1 + level / 20 for _ in range(15)),
    "yes or no": lambda g, level: int(g.random() < 0.4 + level / 10),
}
ROWS = [4, 4, 5, 5, 6, 7, 8, 10, 12, 20, 30]
LAYOUTS = ["wide", "sorted", "a control of ones", "ragged", "long", "long, shuffled"]


def ordinary_table(generator, scale, layout):
    """Return the text of a table, and the sizes of its groups."""
    rows, k = generator.choice(ROWS), generator.choice([2, 2, 3, 3, 4, 6])
    levels = [generator.choice([0, 0, 1, 2]) for _ in range(k)]
    groups = {
        name: [SCALES[scale](generator, level) for _ in range(rows)]
        for name, level in zip(["ash", "beech", "cedar", "fir", "oak", "yew"], levels)
    }
    if layout == "sorted":
        groups = {name: sorted(values) for name, values in groups.items()}
    elif layout == "a control of ones":
        groups["ash"] = [1] * rows
    elif layout == "ragged":
        groups["beech"] = groups["beech"][: generator.randint(2, rows)]
    if layout.startswith("long"):
        lines = [f"{name},{value}" for name, values in groups.items() for value in values]
        lines = ["tree,height", *(generator.sample(lines, len(lines)) if "," in layout else lines)]
    else:
        padded = ([*values, *[""] * rows][:rows] for values in groups.values())
        lines = [",".join(groups), *(",".join(map(str, row)) for row in zip(*padded))]
    return "\n".join(lines), {name: len(values) for name, values in groups.items()}


def outcomes(scale, layout, count):
    """Count the tables that are read "whole", that are "asked" about, and that "lost" something."""
    generator, found = random.Random(f"{scale} {layout}"), Counter()
    for _ in range(count):
        text, sizes = ordinary_table(generator, scale, layout)
        try:
            groups = sc.read_groups(io.StringIO(text))
        except sc.StatsError:
            found["asked"] += 1
        else:
            found["whole" if dict(zip(groups.labels, groups.sizes)) == sizes else "lost"] += 1
    return found
