"""How two measurements on the same subjects go together: correlations, and a fitted line."""
