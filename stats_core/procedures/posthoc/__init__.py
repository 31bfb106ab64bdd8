"""Pairwise procedures and p-value adjustment."""
