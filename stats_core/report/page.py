"""What every kind of report shares: its sections, and their forms as text, HTML and a paper."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from ..errors import StatsError, quoted
from ..results.paper import paper_text
from ..results.rendering import Block, Notes, Printable, as_html
from ..validation.options import check_choice
from .html import html_document
from .paper import SOFTWARE, software_sentence
from .setting import Setting, Wording
from .svg import WIDTH, Canvas

Panel = Literal["groups", "differences", "ranks"]


class Paper(NamedTuple):
    """The paragraphs of results, the sentences on methods, and the works that those cite."""

    results: Sequence[str]
    methods: Sequence[str]
    works: Sequence[str]
    tests: str = "Tests were two-sided"


class Page(Printable):
    """An opening with the answer and any doubts, a figure, the details, and the other notes."""

    alpha: float
    notes: tuple[str, ...]
    _setting = Setting()

    @property
    @abstractmethod
    def _differs(self) -> bool:
        """Whether the answer is that something differs significantly."""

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

    def _notes(self) -> Notes:
        doubts = self._setting.notes
        return Notes(note for note in self.notes if note not in doubts)

    def to_paper(self) -> str:
        """Return the results, the methods and the references, as plain text in APA style."""
        results, methods, works, tests = self._paper()
        paragraph = " ".join([*methods, software_sentence(self.alpha, tests)])
        return paper_text([*results, paragraph], self.notes, [*works, SOFTWARE])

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
        canvas = Canvas(WIDTH, has_captions=panel is None)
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
        return html_document(title or self._title(wording), self._html_body(wording))

    def _repr_html_(self) -> str:
        return self._html_body(Wording())

    def _html_body(self, wording: Wording) -> str:
        figure = self.to_svg(value_label=wording.value, group_label=wording.group)
        parts = as_html(self._opening()), figure, as_html([*self._details(), self._notes()])
        return "\n".join(['<div class="stats-core">', *parts, "</div>"])

    def _blocks(self) -> list[Block]:
        return [*self._opening(), *self._details(), self._notes()]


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
