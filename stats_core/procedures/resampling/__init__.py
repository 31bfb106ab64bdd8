"""The bootstrap and the permutation test, of any statistic that the user writes."""
