"""What is computed from checked data: ranks, quantiles, trimming and paired differences."""
