"""The names of data sets, as a table or a sentence gives them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..errors import quoted_list

_MOST_NAMED = 30


def name_text(name: Any) -> str:
    if name is None:
        return ""
    return " / ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def listed(names: Sequence[Any], most: int = _MOST_NAMED) -> str:
    return quoted_list(list(map(name_text, names)), most)
