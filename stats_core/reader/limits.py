"""How much the reader takes on."""

from __future__ import annotations

from ..errors import LimitError

MOST_ROWS = 10_000_000
MOST_COLUMNS = 5000
MOST_GROUPS = 500
MOST_CELLS = 25_000_000  # in the columns that are read
MOST_CHARACTERS = 400_000_000  # of text that is held at once
MOST_IN_A_LINE = 10_000_000
DEEPEST = 100  # levels of nesting
MOST_UNPACKED = 2_000_000_000


def too_large(what: str) -> LimitError:
    return LimitError(
        f"{what}, which is more than the reader takes. Reduce the data to counts or summaries "
        "first: see docs/large-data.md."
    )


MOST_CASES_EXPANDED = 1_000_000  # from frequencies. Only some designs can take more, as counts
