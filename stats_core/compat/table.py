"""The table that stikpetP's calls return."""

from __future__ import annotations

import sys
from typing import Any

from ..results import blocks, printing


class Table(dict[str, list[Any]]):
    """A dict of columns that prints as a table. With pandas loaded, it answers as a DataFrame."""

    def __str__(self) -> str:
        return printing.as_text([self._block()])

    def _repr_html_(self) -> str:
        return printing.as_html([self._block()])

    def _block(self) -> blocks.Table:
        rows = zip(*self.values())
        cells = [[f"{v:.6g}" if isinstance(v, float) else v for v in row] for row in rows]
        return blocks.Table(list(self), cells, left=0)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if "pandas" not in sys.modules:
            raise AttributeError(
                f"This table is a dict of lists, with no attribute {name!r}. Use "
                "table[column][row], or import pandas to get those of a DataFrame."
            )
        return getattr(sys.modules["pandas"].DataFrame(dict(self)), name)
