"""Write the list of references on the methods page, from those that the functions cite."""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path

import stats_core as sc
from stats_core.results.paper import alphabetical
from stats_core.results.references import references_of

PAGE = Path(__file__).resolve().parent.parent / "docs" / "methods.md"


def main() -> None:
    citing = defaultdict(list)
    for name in filter(str.islower, sc.__all__):
        for work in references_of(getattr(sc, name)):
            citing[work].append(f"`{name}`")
    lines = "".join(
        f"- {work} {', '.join(citing[work])}\n" for work in sorted(citing, key=alphabetical)
    )
    page = PAGE.read_text(encoding="utf-8")
    written = re.sub(r"(?s)(?<=<!-- references -->\n).*(?=<!-- /references)", lambda _: lines, page)
    PAGE.write_text(written, encoding="utf-8")


if __name__ == "__main__":
    main()
