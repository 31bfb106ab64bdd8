"""A report as one HTML page, with its figure after the answer."""

from __future__ import annotations

from abc import abstractmethod

from ..results.rendering import Block, Printable, as_html

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Comparison of groups</title>
<style>
:root {{ color-scheme: light dark;
        --ink: #1c2430; --paper: #fff; --rule: #dde2e8; --aside: #4d5866; }}
@media (prefers-color-scheme: dark) {{
  :root {{ --ink: #e6eaf0; --paper: #11161d; --rule: #2b3440; --aside: #a5b0bf; }}
}}
body {{ font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }}
h3 {{ margin: 2rem 0 0.5rem; }}
table {{ display: block; overflow-x: auto; border-collapse: collapse; margin: 0.75rem 0;
        font-variant-numeric: tabular-nums; }}
th, td {{ padding: 0.25rem 0.7rem; border-bottom: 1px solid var(--rule); white-space: nowrap; }}
th {{ border-bottom-color: var(--ink); }}
pre {{ white-space: pre-wrap; }}
svg {{ width: 100%; max-width: 36rem; height: auto; }}
.note {{ color: var(--aside); font-size: 0.9rem; }}
</style>
</head>
<body>
<h1>Comparison of groups</h1>
{body}
</body>
</html>
"""


class Page(Printable):
    """Something to print that has an opening, a figure and details."""

    @abstractmethod
    def _opening(self) -> list[Block]: ...

    @abstractmethod
    def _details(self) -> list[Block]: ...

    @abstractmethod
    def to_svg(self) -> str: ...

    def to_html(self) -> str:
        """Return one self-contained HTML report, with the figure and without any script."""
        return _PAGE.format(body=self._repr_html_())

    def _repr_html_(self) -> str:
        parts = as_html(self._opening()), self.to_svg(), as_html(self._details())
        return "\n".join(['<div class="stats-core">', *parts, "</div>"])

    def _blocks(self) -> list[Block]:
        return [*self._opening(), *self._details()]
