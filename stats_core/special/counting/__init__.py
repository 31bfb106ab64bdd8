"""Exact null distributions in whole numbers: what `plain` needs, and `exact` builds on."""
