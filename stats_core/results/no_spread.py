"""The rules for data with no spread, and the notes that go with them."""

from __future__ import annotations

NO_VARIATION = "There is no spread and no difference, so the test has nothing to detect: p is 1."
NO_SPREAD = (
    "The groups differ but have no spread within them, so the statistic is infinite and p is "
    "only its limit."
)
POINT = "There is no spread, so the interval is a single point and shows no uncertainty."


def spread_notes(signal: float, noise: float, cause: str = "") -> tuple[str, ...]:
    """Say which of those rules `ratio` used, if any. `cause` says why there is no noise."""
    if noise:
        return ()
    if not signal:
        return (NO_VARIATION,)
    return (
        (f"{cause}, so the statistic is infinite and p is only its limit.",)
        if cause
        else (NO_SPREAD,)
    )
