"""Write the table of designs against outcomes in docs/choosing.md, from the table of analyses."""

from __future__ import annotations

import re
from pathlib import Path

from stats_core.analysis import analyses
from stats_core.analysis.plans import plan_for, sampling_of
from stats_core.cli.arguments import parse, spec_from
from stats_core.errors import StatsError

PAGE = Path(__file__).resolve().parent.parent / "docs" / "choosing.md"
CATEGORIES = "categories without an order"
OUTCOMES = {
    "measurements": "",
    "positive and skewed": "--method geometric",
    "ordinal": "--method ranks",
    "binary": "--success yes",
    CATEGORIES: "--method proportions",
    "times to an event": "--event died",
}
DESIGNS = {
    "independent groups": "",
    "the same subjects in each group": "--subject id",
    "blocks or strata": "--block site",
    "a further factor": "--factor sex",
    "a baseline, or another covariate": "--covariate before",
    "groups over time": "--factor week --subject id",
    "groups over time, with missed visits": "--factor week --subject id --mixed",
    "clusters": "--cluster litter",
    "the same subjects, in clusters": "--subject id --cluster passage",
    "clusters and further terms, as in a split plot": "--factor seed --cluster plot",
}
# The other analyses take their test from the plan of the method.
FUNCTIONS = {
    analyses.model_report: "factorial_anova",
    analyses.mixed_report: "mixed_model",
    analyses.clustered_report: "clustered_t_test",
    analyses.strata_report: "cochran_mantel_haenszel",
    analyses.logistic_report: "logistic_model",
    analyses.survival_report: "log_rank_test",
    analyses.report_on_categories: "chi_squared_test",
}


def function_for(outcome: str, design: str) -> str:
    flags = f"FILE {DESIGNS[design]} {OUTCOMES[outcome]}".split()
    try:
        spec = spec_from(parse(flags, []), [])
        run = analyses.analysis_for(spec, "categories" if outcome == CATEGORIES else "numbers").run
    except StatsError:
        return "none"
    if run is not analyses.report_on_values:
        return f"`{FUNCTIONS[run]}`"
    method = "proportions" if spec.success else {"geometric": "means"}.get(spec.method, spec.method)
    plan = plan_for(sampling_of(spec.matched), method, has_levels=False)
    for_two = f"; for two, `{plan.for_two.__name__}`" if plan.for_two else ""
    return f"`{plan.test.__name__}`{for_two}"


def heading(name: str, flags: str) -> str:
    return f"{name}<br>`{flags}`" if flags else name


def table() -> str:
    rows = [["design", *(heading(*each) for each in OUTCOMES.items())]]
    rows.append(["---"] * len(rows[0]))
    for design, flags in DESIGNS.items():
        rows.append([heading(design, flags), *(function_for(each, design) for each in OUTCOMES)])
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def main() -> None:
    page = PAGE.read_text(encoding="utf-8")
    written = re.sub(r"(?s)(?<=<!-- choices -->\n).*(?=<!-- /choices)", lambda _: table(), page)
    PAGE.write_text(written, encoding="utf-8")


if __name__ == "__main__":
    main()
