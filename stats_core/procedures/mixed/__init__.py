"""Linear mixed models: repeated measures with missing visits, and a random intercept."""
