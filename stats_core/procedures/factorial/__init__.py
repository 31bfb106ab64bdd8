"""Factors, blocks, covariates and subjects in any combination, on one linear model."""
