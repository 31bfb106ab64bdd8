"""What every kind of report shares: its sections, and their forms as text, HTML and a paper."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Literal, NamedTuple

from ..data.validation.options import check_choice
from ..errors import StatsError, quoted
from ..results.paper import Paragraph, paper_text, without_lone_letters
from ..results.rendering import Block, Notes, Printable, as_html
from .html import html_document
from .paper import SOFTWARE, software_sentence
from .records import Tables
from .setting import RankOne, Setting, Wording
from .svg import PAGE_WIDTH, WIDTH, Canvas

Panel = Literal["groups", "differences", "ranks"]


class Paper(NamedTuple):
    """The paragraphs of results, the sentences on methods, and the works that those cite."""

    results: Sequence[Paragraph]
    methods: Sequence[str]
    works: Sequence[str]
    tests: str = "Tests were two-sided"


class Page(Printable):
    """An opening with the answer and any warnings, a figure, the details, and the other notes."""

    alpha: float
    notes: tuple[str, ...]
    _setting = Setting()

    def __post_init__(self) -> None:
        """Copy `unused` from the setting. It is a field, so that other libraries serialise it."""
        vars(self)["unused"] = self._setting.unused

    @property
    def _width(self) -> int:
        """Of the figure, in a file of its own."""
        return WIDTH

    @property
    @abstractmethod
    def _differs(self) -> bool:
        """Whether the answer is that something differs significantly."""

    @abstractmethod
    def _tables(self) -> Tables: ...

    @abstractmethod
    def _opening(self) -> list[Block]: ...

    @abstractmethod
    def _details(self) -> list[Block]: ...

    @abstractmethod
    def _paper(self) -> Paper: ...

    @abstractmethod
    def _title(self, wording: Wording) -> str: ...

    @abstractmethod
    def _panels(self, wording: Wording) -> dict[Panel, Callable[[Canvas], None]]:
        """Return how to draw each part of the figure, from the top."""

    def _ranked_from(self, rank_one: RankOne) -> Page:
        """Return the report whose figure and tables give rank 1 to that end."""
        return self

    def _notes(self) -> Notes:
        warnings = self._setting.notes
        return Notes(note for note in self.notes if note not in warnings)

    def tables(self) -> Tables:
        """Return the report's tables, with their numbers unrounded, ready for a data frame.

        Returns:
            A dict of name to a list of flat dicts. The names are "groups", "tests", "pairs" and
            "checks", or for a `ChangeTable` only "changes". Each pair has the direction in which
            it is printed. A row from one of several data sets names it under "dataset".
        """
        return self._tables()

    def to_paper(self) -> str:
        """Return the results, the methods and the references, as plain text in APA style."""
        results, methods, works, tests = self._paper()
        paragraph = " ".join(
            [*self._setting.preparation, *methods, software_sentence(self.alpha, tests)]
        )
        paragraph, *works = without_lone_letters([paragraph, *works], works)
        return paper_text([*results, paragraph], self.notes, [*works, SOFTWARE])

    def to_svg(
        self,
        *,
        title: str | None = None,
        value_label: str | None = None,
        group_label: str | None = None,
        panel: Panel | None = None,
        rank_one: RankOne = "lowest",
    ) -> str:
        """Draw the figure.

        Args:
            title: A title above it.
            value_label: What to call the outcome, such as "Body mass (g)".
            group_label: What to call the factor.
            panel: "groups", "differences" or, after a rank test of matched samples, "ranks" draws
                that panel alone and without a caption, as for a paper.
            rank_one: Whether the diagram of ranks gives rank 1 to the "lowest" or the "highest"
                value. The tests do not depend on it.

        Returns:
            The text of an SVG file.
        """
        wording = _checked_wording(title, value_label, group_label)
        check_choice("rank_one", rank_one, RankOne)
        return self._ranked_from(rank_one)._figure(wording, self._width, panel)

    def _figure(self, wording: Wording, width: int, panel: Panel | None = None) -> str:
        title = wording.title
        panels = self._panels(wording)
        if panel is not None:
            check_choice("panel", panel, Panel)
            if panel not in panels:
                raise StatsError(
                    f"This figure has no panel {quoted(panel)}. Choose among "
                    f"{quoted(list(panels))}."
                )
            panels = {panel: panels[panel]}
        canvas = Canvas(width, has_captions=panel is None)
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
        rank_one: RankOne = "lowest",
    ) -> str:
        """Write one self-contained HTML report, with the figure and without any script.

        Args:
            title: Its title. By default it is named after the outcome and the factor.
            value_label: What the figure calls the outcome.
            group_label: What the figure calls the factor.
            rank_one: As for `to_svg`. The tables give the same ranks as the diagram.

        Returns:
            The text of an HTML file.
        """
        wording = _checked_wording(title, value_label, group_label)
        check_choice("rank_one", rank_one, RankOne)
        page = self._ranked_from(rank_one)
        figures = [
            f'<div class="{size}">{page._figure(wording._replace(title=None), width)}</div>'
            for size, width in (("wide", PAGE_WIDTH), ("narrow", WIDTH))
        ]
        return html_document(title or self._title(wording), page._html_body(*figures))

    def _repr_html_(self) -> str:
        return self._html_body(self.to_svg())

    def _html_body(self, *figures: str) -> str:
        parts = as_html(self._opening()), *figures, as_html([*self._details(), self._notes()])
        return "\n".join(['<div class="stats-core">', *parts, "</div>"])

    def _blocks(self) -> list[Block]:
        return [*self._opening(), *self._details(), self._notes()]


def _checked_wording(title: Any, value_label: Any, group_label: Any) -> Wording:
    texts = {"title": title, "value_label": value_label, "group_label": group_label}
    for name, text in texts.items():
        if text is not None and not isinstance(text, str):
            raise StatsError(f"{name} must be text; got {quoted(text)}.")
    return Wording(title, value_label, group_label)
