"""The exact and Monte Carlo null distributions of the tests, and the limits on their cost."""
