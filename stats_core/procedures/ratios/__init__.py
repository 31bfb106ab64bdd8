"""Ratios of two samples: of means, geometric means, ranks and proportions."""
