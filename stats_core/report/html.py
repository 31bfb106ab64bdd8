"""A report as one HTML page, with its figure after the answer."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from typing import Literal, NamedTuple

from ..errors import StatsError, quoted
from ..results.rendering import TABLE_WIDTHS, Block, Printable, as_html, escaped
from ..validation.options import check_choice
from .svg import Canvas

Panel = Literal["groups", "differences", "ranks"]
_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark;
        --ink: #1c2430; --paper: #fff; --rule: #dde2e8; --aside: #4d5866; }}
@media (prefers-color-scheme: dark) {{
  :root {{ --ink: #e6eaf0; --paper: #11161d; --rule: #2b3440; --aside: #a5b0bf; }}
}}
body {{ font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }}
h3 {{ margin: 2rem 0 0.5rem; }}
h1 {{ font-size: 1.6rem; line-height: 1.25; overflow-wrap: anywhere; }}
table {{ border-collapse: collapse; margin: 0.75rem 0; font-variant-numeric: tabular-nums; }}
th, td {{ padding: 0.25rem 0.6rem; border-bottom: 1px solid var(--rule); }}
th {{ border-bottom-color: var(--ink); }}
td {{ white-space: nowrap; }}
td.words, th {{ white-space: normal; overflow-wrap: anywhere; }}
pre {{ white-space: pre-wrap; overflow-wrap: anywhere; }}
svg {{ width: 100%; max-width: 30rem; height: auto; }}
.verdict {{ font-size: 1.15rem; border-left: 4px solid var(--ink);
           padding: 0.3rem 0 0.3rem 0.8rem; }}
.note {{ color: var(--aside); font-size: 0.9rem; }}
/* A table that would not fit becomes a list of cards, with each number beside its heading. */
{cards}
@media (max-width: 40rem) {{ body {{ padding: 0 0.6rem; margin: 1rem auto; }} }}
</style>
</head>
<body>
<h1>{title}</h1>
{body}
</body>
</html>
"""


def _card_rules() -> str:
    """A character takes up to 0.6 rem, and the margins of the page take 2."""
    on_narrow_screens = (
        f"@media (max-width: {0.6 * most + 2:.0f}rem) {{ {_cards(f'fits-{most}')} }}"
        for most in TABLE_WIDTHS
    )
    return "\n".join([_cards("fits-nowhere"), *on_narrow_screens])


def _cards(size: str) -> str:
    rules = {
        "thead": "display: none",
        "tr": "display: flex; flex-wrap: wrap; gap: 0 1rem; padding: 0.4rem 0; "
        "border-bottom: 1px solid var(--rule)",
        "td": "border: 0; padding: 0; white-space: normal; overflow-wrap: anywhere",
        "td:empty": "display: none",
        "td:first-child": "flex-basis: 100%; font-weight: 600; text-align: left !important",
        "td::before": 'content: attr(data-label) " "; color: var(--aside); font-weight: 400',
    }
    return " ".join(f"table.{size} {selector} {{ {rule}; }}" for selector, rule in rules.items())


class Wording(NamedTuple):
    """What the user wants a figure to be called, and its two variables.

    None keeps the data's names.
    """

    title: str | None = None
    value: str | None = None
    group: str | None = None


class Page(Printable):
    """Something to print that has an opening, a figure and details."""

    @property
    @abstractmethod
    def _differs(self) -> bool:
        """Whether the answer is that something differs significantly."""

    @abstractmethod
    def _opening(self) -> list[Block]: ...

    @abstractmethod
    def _details(self) -> list[Block]: ...

    @abstractmethod
    def to_paper(self) -> str: ...

    @abstractmethod
    def _title(self, wording: Wording) -> str: ...

    @abstractmethod
    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        """Return how to draw each part of the figure, from the top."""

    def to_svg(
        self,
        *,
        title: str | None = None,
        value_label: str | None = None,
        group_label: str | None = None,
        panel: Panel | None = None,
    ) -> str:
        """Draw the figure.

        Args:
            title: A title above it.
            value_label: What to call the outcome, such as "Body mass (g)".
            group_label: What to call the factor.
            panel: "groups", "differences" or, after a rank test of matched samples, "ranks" draws
                that panel alone and without a caption, as for a paper.

        Returns:
            The text of an SVG file.
        """
        wording = _checked_wording(title, value_label, group_label)
        panels = self._panels(wording)
        if panel is not None:
            check_choice("panel", panel, Panel)
            if panel not in panels:
                raise StatsError(
                    f"This figure has no panel {quoted(panel)}. Choose among "
                    f"{quoted(list(panels))}."
                )
            panels = {panel: panels[panel]}
        canvas = Canvas(has_captions=panel is None)
        if title:
            canvas.title(title)
        for draw in panels.values():
            draw(canvas)
        return canvas.finished(title or self._title(wording))

    def to_html(
        self,
        *,
        title: str | None = None,
        value_label: str | None = None,
        group_label: str | None = None,
    ) -> str:
        """Write one self-contained HTML report, with the figure and without any script.

        Args:
            title: Its title. By default it is named after the outcome and the factor.
            value_label: What the figure calls the outcome.
            group_label: What the figure calls the factor.

        Returns:
            The text of an HTML file.
        """
        wording = _checked_wording(title, value_label, group_label)
        return _PAGE.format(
            title=escaped(title or self._title(wording)),
            body=self._html_body(wording),
            cards=_card_rules(),
        )

    def _repr_html_(self) -> str:
        return self._html_body(Wording())

    def _html_body(self, wording: Wording) -> str:
        figure = self.to_svg(value_label=wording.value, group_label=wording.group)
        parts = as_html(self._opening()), figure, as_html(self._details())
        return "\n".join(['<div class="stats-core">', *parts, "</div>"])

    def _blocks(self) -> list[Block]:
        return [*self._opening(), *self._details()]


def _checked_wording(title: object, value_label: object, group_label: object) -> Wording:
    texts = []
    for name, text in (
        ("title", title),
        ("value_label", value_label),
        ("group_label", group_label),
    ):
        if text is not None and not isinstance(text, str):
            raise StatsError(f"{name} must be text; got {quoted(text)}.")
        texts.append(text)
    return Wording(*texts)
