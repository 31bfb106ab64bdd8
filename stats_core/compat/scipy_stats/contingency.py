"""SciPy's second home for the χ² test of a table."""

from .counts import chi2_contingency

__all__ = ["chi2_contingency"]
