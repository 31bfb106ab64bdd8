"""Warnings that the design of a table may not be the one that was analysed."""
