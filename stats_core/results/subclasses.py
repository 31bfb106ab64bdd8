"""Where the pickles of release 0.1.0 look for these classes."""

from .kruskal_wallis import KruskalWallisResult
from .mann_whitney import MannWhitneyResult
from .means import AnovaResult, TTestResult
from .mood import MoodMedianResult

__all__ = [
    "AnovaResult",
    "KruskalWallisResult",
    "MannWhitneyResult",
    "MoodMedianResult",
    "TTestResult",
]
