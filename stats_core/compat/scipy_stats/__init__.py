"""The calls of `scipy.stats` 1.18 that scripts use most, for one-dimensional samples.

>>> statistic, pvalue = ttest_ind([4, 5, 7], [7, 7, 7])
>>> round(pvalue, 4), round(norm.cdf(1.96), 4)
(0.1318, 0.975)
"""

from typing import TYPE_CHECKING, NoReturn

from . import contingency as contingency
from .assumptions import bartlett, false_discovery_control, fligner, levene, shapiro
from .correlation import kendalltau, linregress, pearsonr, pointbiserialr, spearmanr
from .counts import binomtest, chi2_contingency, chisquare, fisher_exact
from .descriptive import (
    describe,
    gmean,
    iqr,
    kurtosis,
    median_abs_deviation,
    sem,
    skew,
    trim_mean,
    zscore,
)
from .distributions import (
    beta,
    binom,
    chi2,
    f,
    gamma,
    hypergeom,
    norm,
    poisson,
    studentized_range,
    t,
)
from .means import (
    alexandergovern,
    f_oneway,
    ttest_1samp,
    ttest_ind,
    ttest_ind_from_stats,
    ttest_rel,
)
from .multiple_comparisons import dunnett, tukey_hsd
from .ranks import (
    brunnermunzel,
    friedmanchisquare,
    kruskal,
    ks_2samp,
    mannwhitneyu,
    median_test,
    rankdata,
    ranksums,
    wilcoxon,
)

__all__ = [
    "alexandergovern",
    "bartlett",
    "beta",
    "binom",
    "binomtest",
    "brunnermunzel",
    "chi2",
    "chi2_contingency",
    "chisquare",
    "describe",
    "dunnett",
    "f",
    "f_oneway",
    "false_discovery_control",
    "fisher_exact",
    "fligner",
    "friedmanchisquare",
    "gamma",
    "gmean",
    "hypergeom",
    "iqr",
    "kendalltau",
    "kruskal",
    "ks_2samp",
    "kurtosis",
    "levene",
    "linregress",
    "mannwhitneyu",
    "median_abs_deviation",
    "median_test",
    "norm",
    "pearsonr",
    "pointbiserialr",
    "poisson",
    "rankdata",
    "ranksums",
    "sem",
    "shapiro",
    "skew",
    "spearmanr",
    "studentized_range",
    "t",
    "trim_mean",
    "ttest_1samp",
    "ttest_ind",
    "ttest_ind_from_stats",
    "ttest_rel",
    "tukey_hsd",
    "wilcoxon",
    "zscore",
]

# SciPy's names that the layer lacks, each with what does the job here.
_OURS = {
    "anderson": "stats_core.shapiro_wilk",
    "barnard_exact": "stats_core.fisher_exact_test",
    "binom_test": "binomtest",
    "bootstrap": "stats_core.bootstrap",
    "boschloo_exact": "stats_core.fisher_exact_test",
    "jarque_bera": "stats_core.shapiro_wilk",
    "kstest": "ks_2samp for two samples, or shapiro for normality",
    "median_absolute_deviation": "median_abs_deviation",
    "normaltest": "stats_core.shapiro_wilk",
    "permutation_test": "stats_core.permutation_test",
    "power": "stats_core.power_t_test and its kin",
    "power_divergence": "stats_core.goodness_of_fit",
    "quantile_test": "stats_core.sign_test for a median",
}

if not TYPE_CHECKING:  # or a type checker would accept every name

    def __getattr__(name: str) -> NoReturn:
        advice = (
            f"Use {_OURS[name]}" if name in _OURS else "If it is one of SciPy's, it needs SciPy"
        )
        raise AttributeError(f"stats_core's layer for scipy.stats has no {name!r}. {advice}.")
