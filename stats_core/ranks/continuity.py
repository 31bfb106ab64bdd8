"""The continuity correction of a rank sum."""

from __future__ import annotations

from ..validation.options import Alternative


def toward_null(distance: int, half: int, alternative: Alternative) -> int:
    """Move a distance from the mean by `half`, against the alternative. Two-sided, never past 0."""
    if alternative == "two-sided":
        return max(distance - half, 0) if distance > 0 else min(distance + half, 0)
    return distance - half if alternative == "greater" else distance + half
