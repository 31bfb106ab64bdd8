"""Workbooks in the Office Open XML format (ECMA-376, part 1, clause 18)."""
