"""Every public name, with the module that defines it.

A line here is all that makes a name public: `__all__`, the command and the tests of every procedure
read this table. After a change, run tools/write_static.py.
"""

from __future__ import annotations

from importlib import import_module

HOMES = {
    "shapiro_wilk": "assumptions.normality",
    "bartlett": "assumptions.variances",
    "fligner_killeen": "assumptions.variances",
    "levene": "assumptions.variances",
    "Groups": "data.groups",
    "Matched": "data.matched",
    "Summary": "data.summary",
    "Beta": "distributions.skewed",
    "ChiSquared": "distributions.skewed",
    "F": "distributions.skewed",
    "Gamma": "distributions.skewed",
    "StudentizedRange": "distributions.studentized_range",
    "Normal": "distributions.symmetric",
    "StudentT": "distributions.symmetric",
    "DataError": "errors",
    "LimitError": "errors",
    "StatsError": "errors",
    "UndefinedError": "errors",
    "fisher_anova": "means.fisher",
    "one_sample_t_test": "means.paired",
    "paired_t_test": "means.paired",
    "student_t_test": "means.t_tests",
    "welch_t_test": "means.t_tests",
    "box_anova": "means.f_star",
    "brown_forsythe_anova": "means.f_star",
    "mehrotra_anova": "means.f_star",
    "repeated_measures_anova": "means.repeated",
    "scott_smith_anova": "means.scott_smith",
    "wilcox_anova": "means.wilcox",
    "alexander_govern_anova": "means.normalised",
    "cochran_anova": "means.weighted",
    "hartung_argac_makambi_anova": "means.weighted",
    "james_anova": "means.james",
    "ozdemir_kurt_anova": "means.normalised",
    "welch_anova": "means.weighted",
    "adjust_pvalues": "posthoc.adjust",
    "conover_friedman": "posthoc.after_friedman",
    "nemenyi_friedman": "posthoc.after_friedman",
    "pairwise_paired_t": "posthoc.on_matched",
    "pairwise_wilcoxon": "posthoc.on_matched",
    "games_howell": "posthoc.on_means",
    "pairwise_t": "posthoc.on_means",
    "tukey_hsd": "posthoc.on_means",
    "conover_iman": "posthoc.on_ranks",
    "dunn": "posthoc.on_ranks",
    "nemenyi": "posthoc.on_ranks",
    "pairwise_mann_whitney": "posthoc.on_pairs",
    "pairwise_mood_median": "posthoc.on_pairs",
    "steel_dwass": "posthoc.on_pairs",
    "friedman": "ranks.friedman",
    "hodges_lehmann": "ranks.hodges_lehmann",
    "kruskal_wallis": "ranks.kruskal_wallis",
    "mann_whitney": "ranks.mann_whitney",
    "rank": "ranks.midranks",
    "mood_median": "ranks.mood",
    "pseudomedian": "ranks.pseudomedian",
    "sign_test": "ranks.sign",
    "wilcoxon_signed_rank": "ranks.signed_rank",
    "compare": "report.analysis",
    "Description": "report.description",
    "Report": "report.report",
    "Estimate": "results.estimates",
    "Interval": "results.estimates",
    "ShiftEstimate": "results.estimates",
    "Comparison": "results.posthoc",
    "PosthocResult": "results.posthoc",
    "Result": "results.result",
    "FriedmanResult": "results.matched",
    "RepeatedMeasuresAnovaResult": "results.matched",
    "AnovaResult": "results.means",
    "KruskalWallisResult": "results.ranks",
    "MannWhitneyResult": "results.ranks",
    "MoodMedianResult": "results.ranks",
    "TTestResult": "results.means",
    "SignTestResult": "results.signs",
    "WilcoxonSignedRankResult": "results.signs",
    "binomial_test": "proportions.binomial",
    "BinomialResult": "results.proportions",
    "chi_squared_test": "proportions.chi_squared",
    "ChiSquaredResult": "results.counts",
    "proportions_test": "proportions.two_groups",
    "ProportionsResult": "results.proportions",
    "pairwise_proportions": "posthoc.on_counts",
    "goodness_of_fit": "proportions.fit",
    "GoodnessOfFitResult": "results.counts",
    "read_groups": "tables.reading",
    "read_matched": "tables.reading",
}


def load(name: str) -> object:
    return getattr(import_module(f".{HOMES[name]}", __package__), name)


def _for_freezers() -> None:
    """Never called. Nuitka and its like follow this import to the modules that `load` needs."""
    from . import _static  # noqa: F401
