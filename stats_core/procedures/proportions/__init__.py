"""Tests on binary outcomes, and on contingency tables."""
