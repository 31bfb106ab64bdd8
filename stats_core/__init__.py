# SPDX-License-Identifier: MIT
"""Do these groups differ, which ones, and by how much?

Names are imported on first use, so a program pays only for the tests that it runs.
"""

from __future__ import annotations

__version__ = "0.1.0"

TYPE_CHECKING = False  # type checkers read this name as true; importing it from typing is slow
if TYPE_CHECKING:
    from .assumptions.normality import shapiro_wilk
    from .assumptions.variances import bartlett, fligner_killeen, levene
    from .data.groups import Groups
    from .data.summary import Summary
    from .distributions.skewed import Beta, ChiSquared, F, Gamma
    from .distributions.studentized_range import StudentizedRange
    from .distributions.symmetric import Normal, StudentT
    from .errors import DataError, LimitError, StatsError, UndefinedError
    from .means.fisher import fisher_anova
    from .means.t_tests import student_t_test, welch_t_test
    from .means.unweighted import (
        box_anova,
        brown_forsythe_anova,
        mehrotra_anova,
        scott_smith_anova,
        wilcox_anova,
    )
    from .means.weighted import (
        alexander_govern_anova,
        cochran_anova,
        hartung_argac_makambi_anova,
        james_anova,
        ozdemir_kurt_anova,
        welch_anova,
    )
    from .posthoc.adjust import adjust_pvalues
    from .posthoc.on_means import games_howell, pairwise_t, tukey_hsd
    from .posthoc.on_ranks import (
        conover_iman,
        dunn,
        nemenyi,
        pairwise_mann_whitney,
        pairwise_mood_median,
        steel_dwass,
    )
    from .ranks.hodges_lehmann import hodges_lehmann
    from .ranks.kruskal_wallis import kruskal_wallis
    from .ranks.mann_whitney import mann_whitney
    from .ranks.midranks import rank
    from .ranks.mood import mood_median
    from .report.analysis import compare
    from .report.description import Description
    from .report.report import Report
    from .results.estimates import Interval, ShiftEstimate
    from .results.posthoc import Comparison, PosthocResult
    from .results.result import Result
    from .results.subclasses import (
        AnovaResult,
        KruskalWallisResult,
        MannWhitneyResult,
        MoodMedianResult,
        TTestResult,
    )

__all__ = [
    "AnovaResult",
    "Beta",
    "ChiSquared",
    "Comparison",
    "DataError",
    "Description",
    "F",
    "Gamma",
    "Groups",
    "Interval",
    "KruskalWallisResult",
    "LimitError",
    "MannWhitneyResult",
    "MoodMedianResult",
    "Normal",
    "PosthocResult",
    "Report",
    "Result",
    "ShiftEstimate",
    "StatsError",
    "StudentT",
    "StudentizedRange",
    "Summary",
    "TTestResult",
    "UndefinedError",
    "adjust_pvalues",
    "alexander_govern_anova",
    "bartlett",
    "box_anova",
    "brown_forsythe_anova",
    "cochran_anova",
    "compare",
    "conover_iman",
    "dunn",
    "fisher_anova",
    "fligner_killeen",
    "games_howell",
    "hartung_argac_makambi_anova",
    "hodges_lehmann",
    "james_anova",
    "kruskal_wallis",
    "levene",
    "mann_whitney",
    "mehrotra_anova",
    "mood_median",
    "nemenyi",
    "ozdemir_kurt_anova",
    "pairwise_mann_whitney",
    "pairwise_mood_median",
    "pairwise_t",
    "rank",
    "scott_smith_anova",
    "shapiro_wilk",
    "steel_dwass",
    "student_t_test",
    "tukey_hsd",
    "welch_anova",
    "welch_t_test",
    "wilcox_anova",
]

_NAMES_BY_MODULE = {
    ".assumptions.normality": ("shapiro_wilk",),
    ".assumptions.variances": ("bartlett", "fligner_killeen", "levene"),
    ".data.groups": ("Groups",),
    ".ranks.midranks": ("rank",),
    ".data.summary": ("Summary",),
    ".distributions.skewed": ("Beta", "ChiSquared", "F", "Gamma"),
    ".distributions.studentized_range": ("StudentizedRange",),
    ".distributions.symmetric": ("Normal", "StudentT"),
    ".errors": ("DataError", "LimitError", "StatsError", "UndefinedError"),
    ".means.fisher": ("fisher_anova",),
    ".means.t_tests": ("student_t_test", "welch_t_test"),
    ".means.unweighted": (
        "box_anova",
        "brown_forsythe_anova",
        "mehrotra_anova",
        "scott_smith_anova",
        "wilcox_anova",
    ),
    ".means.weighted": (
        "alexander_govern_anova",
        "cochran_anova",
        "hartung_argac_makambi_anova",
        "james_anova",
        "ozdemir_kurt_anova",
        "welch_anova",
    ),
    ".posthoc.adjust": ("adjust_pvalues",),
    ".posthoc.on_means": ("games_howell", "pairwise_t", "tukey_hsd"),
    ".posthoc.on_ranks": (
        "conover_iman",
        "dunn",
        "nemenyi",
        "pairwise_mann_whitney",
        "pairwise_mood_median",
        "steel_dwass",
    ),
    ".ranks.hodges_lehmann": ("hodges_lehmann",),
    ".ranks.kruskal_wallis": ("kruskal_wallis",),
    ".ranks.mann_whitney": ("mann_whitney",),
    ".ranks.mood": ("mood_median",),
    ".report.analysis": ("compare",),
    ".report.description": ("Description",),
    ".report.report": ("Report",),
    ".results.estimates": ("Interval", "ShiftEstimate"),
    ".results.posthoc": ("Comparison", "PosthocResult"),
    ".results.result": ("Result",),
    ".results.subclasses": (
        "AnovaResult",
        "KruskalWallisResult",
        "MannWhitneyResult",
        "MoodMedianResult",
        "TTestResult",
    ),
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:  # hidden, so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                relative = __import__(module[1:], globals(), fromlist=names, level=1)
                globals()[name] = value = getattr(relative, name)
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
