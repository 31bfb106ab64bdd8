"""The checked data that tests start from, and the moments, ranks and quantiles that they hold."""
