"""Where the pickles of release 0.1.0 look for these classes."""

from .means import AnovaResult, TTestResult
from .ranks import KruskalWallisResult, MannWhitneyResult, MoodMedianResult

__all__ = [
    "AnovaResult",
    "KruskalWallisResult",
    "MannWhitneyResult",
    "MoodMedianResult",
    "TTestResult",
]
