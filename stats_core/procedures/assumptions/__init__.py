"""Checks of equal variances and of normality."""
