"""The t test that fits the design of two samples."""

from __future__ import annotations

from typing import Any

from ..data.dataset import Dataset
from ..results.means import TTestResult
from ..validation.options import Alternative
from .paired import t_on_differences
from .t_tests import t_on_groups


def t_by_design(
    test: str,
    data: Dataset,
    confidence: float | None = None,
    *,
    mu: Any = 0,
    alternative: Alternative = "two-sided",
    pooled: bool = False,
) -> TTestResult:
    """The paired test for matched samples; for independent ones Welch's, or Student's."""
    if data.is_matched:
        return t_on_differences(test, data, mu, alternative, confidence)
    return t_on_groups(test, data, mu, alternative, confidence, pooled)
