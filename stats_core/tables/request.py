"""What the user has said about a table, and the questions that ask for more."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, AnyStr, NamedTuple, TypeVar

from .._pickles import pickled_by_name
from ..errors import DataError, StatsError
from ..validation.options import Missing

_LARGE = 2_000_000  # bytes
_FLAGS = {"missing_values": "--missing"}


@pickled_by_name
class Offer(NamedTuple):
    """Options that would settle a question, and what they would mean."""

    options: dict[str, Any]
    meaning: str = ""


class Offering(StatsError):
    """An error that options can settle. The command spells its `offers` as whole commands."""

    problem = ""
    offers: tuple[Offer, ...] = ()


class Question(Offering):
    """The table has more than one sensible reading, or the options do not fit it."""


class BadCell(Offering, DataError):
    """Something in the table cannot be read as it stands."""


AnyOffering = TypeVar("AnyOffering", bound=Offering)
AS_IS = Offer({"as_is": True}, "everything is data")


def asking(kind: type[AnyOffering], problem: str, offers: Iterable[Offer]) -> AnyOffering:
    """Build the error, with the likeliest offer first. Its text gives the arguments to add."""
    offers = tuple(offers)
    lines = [
        "    "
        + ", ".join(f"{name}={value!r}" for name, value in offer.options.items())
        + (offer.meaning and f"  # {offer.meaning}")
        for offer in offers
        if "footer" not in offer.options
    ]
    error = kind("\n".join([f"{problem} Add one of these:", *lines]) if lines else problem)
    error.problem, error.offers = problem, offers
    return error


@dataclass(frozen=True)
class Request:
    """The options of the readers. Whatever is None is found from the table."""

    group: Any = None
    value: Any = None
    columns: tuple[Any, ...] | None = None
    rows: bool = False
    categories: Any = None
    levels: Any = None
    missing: Missing = "drop"
    missing_values: tuple[Any, ...] = ()
    as_is: bool = False
    sheet: str | None = None
    header: int | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    matched: bool = False
    subject: Any = None
    # The rest is for the command alone.
    wide: bool = False
    footer: int = 0
    counts: bool = False
    success: str | None = None
    by_flags: bool = False
    progress: Callable[[int, int], object] | None = None

    def watching(self, chunks: Iterable[AnyStr], size: int) -> Iterator[AnyStr]:
        """Pass on the chunks of a file, and report progress if it is large."""
        done = 0
        for chunk in chunks:
            if self.progress and size > _LARGE:
                self.progress(done := min(done + len(chunk), size), size)
            yield chunk

    def option(self, name: str) -> str:
        """Spell an option as the user would give it."""
        return _FLAGS.get(name, "--" + name.replace("_", "-")) if self.by_flags else f"{name}="

    def gap_offer(self, marks: Iterable[Any], meaning: str = "it marks a gap") -> Offer:
        """Offer to read these marks as gaps, along with those that the user has listed."""
        return Offer({"missing_values": [*self.missing_values, *marks]}, meaning)
