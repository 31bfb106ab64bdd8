"""Exact and sampled permutation distributions of rank sums."""
