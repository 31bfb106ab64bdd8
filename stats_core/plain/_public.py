"""Where each public name is defined."""

from .adjust import adjust_pvalues
from .base import Result, UndefinedError
from .correlation import cohens_kappa, pearson_correlation, spearman_correlation
from .counts import (
    binomial_test,
    chi_squared_test,
    fisher_exact_test,
    mcnemar,
    proportions_test,
)
from .estimates import (
    median_absolute_deviation,
    percentile,
    quantile_interval,
    wilson_interval,
)
from .means import (
    cohens_d,
    fisher_anova,
    one_sample_t_test,
    paired_t_test,
    welch_t_test,
)
from .ranks import (
    cliffs_delta,
    kruskal_wallis,
    mann_whitney,
    rank,
    wilcoxon_signed_rank,
)
from .resampling import bootstrap_difference, bootstrap_interval, permutation_test
from .tails import chi2_sf, f_sf, normal_isf, normal_sf, t_isf, t_sf

__all__ = [
    "Result",
    "UndefinedError",
    "adjust_pvalues",
    "binomial_test",
    "bootstrap_difference",
    "bootstrap_interval",
    "chi2_sf",
    "chi_squared_test",
    "cliffs_delta",
    "cohens_d",
    "cohens_kappa",
    "f_sf",
    "fisher_anova",
    "fisher_exact_test",
    "kruskal_wallis",
    "mann_whitney",
    "mcnemar",
    "median_absolute_deviation",
    "normal_isf",
    "normal_sf",
    "one_sample_t_test",
    "paired_t_test",
    "pearson_correlation",
    "percentile",
    "permutation_test",
    "proportions_test",
    "quantile_interval",
    "rank",
    "spearman_correlation",
    "t_isf",
    "t_sf",
    "welch_t_test",
    "wilcoxon_signed_rank",
    "wilson_interval",
]
