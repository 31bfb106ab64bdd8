"""`Report`: a whole analysis, laid out to be read from top to bottom."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ..results.blocks import Block, Heading, Notes
from ..results.formatting import number_text, percent_text
from ..results.posthoc import PosthocResult
from ..results.printing import Printable, as_html
from ..results.result import Result
from .checks import check_blocks
from .description import Description, description_table
from .finding import finding
from .marks import Marks
from .picture import draw

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Comparison of groups</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }}
h3 {{ margin: 2rem 0 0.5rem; }}
table {{ display: block; overflow-x: auto; border-collapse: collapse; margin: 0.75rem 0;
        font-variant-numeric: tabular-nums; }}
th, td {{ padding: 0.25rem 0.7rem; border-bottom: 1px solid #dde2e8; }}
th {{ border-bottom-color: #1c2430; }}
svg {{ max-width: 100%; height: auto; }}
.note {{ color: #4d5866; font-size: 0.9rem; }}
</style>
</head>
<body>
<h1>Comparison of groups</h1>
{body}
</body>
</html>
"""


@dataclass(frozen=True)
class Report(Printable):
    """What `compare` found. `notes` gathers those of all its parts."""

    summaries: tuple[Description, ...]
    omnibus: Result
    posthoc: PosthocResult
    letters: dict[Any, str]
    checks: tuple[Result, ...]
    alpha: float
    notes: tuple[str, ...]
    effect_size: float
    effect_name: str
    _marks: tuple[Marks, ...] = field(repr=False)
    _checked: tuple[str, ...] = field(repr=False)  # the subject of each check
    source: str | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Release 0.1.0 stored no subjects. Only its check of spread had a distribution."""
        subjects = tuple("spread" if c.distribution else "normality" for c in state["checks"])
        vars(self).update({"_checked": subjects, **state})

    def to_svg(self) -> str:
        """Draw each group's values and box with its letters, then the pairs' intervals."""
        return draw(self.summaries, self._marks, self.letters, self.posthoc, self.alpha)

    def to_html(self) -> str:
        """Return one self-contained page, with the picture and without any script."""
        return _PAGE.format(body=self._repr_html_())

    def _repr_html_(self) -> str:
        opening, *rest = self._blocks()
        parts = as_html([opening]), self.to_svg(), as_html(rest)
        return "\n".join(['<div class="stats-core">', *parts, "</div>"])

    def _blocks(self) -> list[Block]:
        return [
            finding(self.omnibus, self.posthoc, self.alpha),
            Heading("Groups"),
            description_table(self.summaries, self.letters),
            f"Groups that share a letter were not told apart at the {self.alpha:g} level.",
            Heading(self.omnibus.test),
            *self.omnibus._body(),
            self.omnibus._effect.sentence.format(
                percent=percent_text(self.effect_size, 3), value=number_text(self.effect_size, 4)
            ),
            *self.posthoc._body(),
            *check_blocks(self._checked, self.checks, [g.n for g in self.summaries], self.alpha),
            Notes(self.notes),
        ]
