"""Random unbalanced designs, beside R's packages. Debian has them as r-cran-afex and so on."""

import json
import math
import shutil
import subprocess

import pytest

import stats_core as sc

from support import as_csv, close, columns, study, trial, with_drop_outs


def in_r(packages, program, tables, tmp_path):
    """Return what the program gives for each table, which it knows as `d`."""
    loading = "".join(f"suppressMessages(library({name}));" for name in (*packages, "jsonlite"))
    if not shutil.which("Rscript") or subprocess.run(["Rscript", "-e", loading]).returncode:
        pytest.skip(f"needs R with {', '.join(packages)} and jsonlite")
    for i, rows in enumerate(tables):
        (tmp_path / f"{i}.csv").write_text(as_csv(rows))
    (tmp_path / "run.R").write_text(f"""{loading}
        options(contrasts = c("contr.sum", "contr.poly"))
        one <- function(i) {{
            d <- read.csv(paste0(i, ".csv"), stringsAsFactors = TRUE)
            {program}
        }}
        write_json(lapply(0:{len(tables) - 1}, one), "out.json", digits = I(15), auto_unbox = TRUE)
    """)
    subprocess.run(["Rscript", "run.R"], cwd=tmp_path, check=True, capture_output=True)
    return json.loads((tmp_path / "out.json").read_text())


def by_factors(pvalues, separator):
    return {frozenset(name.split(separator)): p for name, p in pvalues.items()}


def ours(result):
    return by_factors({term.name: term.pvalue for term in result.terms}, " × ")


@pytest.mark.parametrize("ss_type", [2, 3])
def test_blocks_and_covariates_beside_car_and_emmeans(ss_type, tmp_path):
    program = f"""
        fit <- lm(y ~ arm * sex + site + day + before + age, transform(d, day = factor(day)))
        table <- Anova(fit, type = {ss_type})
        means <- as.data.frame(suppressMessages(emmeans(fit, "arm")))
        p <- setNames(as.list(table[["Pr(>F)"]]), rownames(table))
        list(p = p[!names(p) %in% c("(Intercept)", "Residuals")], high = means$upper.CL)"""
    tables = [study(seed) for seed in range(12)]
    for rows, theirs in zip(tables, in_r(["car", "emmeans"], program, tables, tmp_path)):
        result = sc.factorial_anova(
            [row["y"] for row in rows],
            columns(rows, "arm", "sex"),
            blocks=columns(rows, "site", "day"),
            covariates=columns(rows, "before", "age"),
            ss_type=ss_type,
        )
        assert ours(result) == close(by_factors(theirs["p"], ":"), 1e-8)
        highs = [mean.interval.high for mean in result.marginal_means("arm").values()]
        assert highs == close(theirs["high"], 1e-9)


@pytest.mark.parametrize("ss_type", [2, 3])
@pytest.mark.parametrize(
    ("correction", "in_afex"), [("greenhouse-geisser", "GG"), ("huynh-feldt", "HF")]
)
@pytest.mark.parametrize(("between", "within"), [("arm sex", "week"), ("arm", "week side")])
def test_mixed_designs_beside_afex(ss_type, correction, in_afex, between, within, tmp_path):
    program = f"""
        fit <- suppressWarnings(aov_ez("id", "y", d, type = {ss_type},
            between = strsplit("{between}", " ")[[1]], within = strsplit("{within}", " ")[[1]],
            anova_table = list(correction = "{in_afex}")))
        setNames(as.list(fit$anova_table[["Pr(>F)"]]), rownames(fit$anova_table))"""
    tables = [study(seed, weeks=4, sides=3 if "side" in within else 1) for seed in range(6)]
    for rows, theirs in zip(tables, in_r(["afex"], program, tables, tmp_path)):
        result = sc.factorial_anova(
            [row["y"] for row in rows],
            columns(rows, *between.split(), *within.split()),
            subjects=[row["id"] for row in rows],
            ss_type=ss_type,
            correction=correction,
        )
        assert ours(result) == close(by_factors(theirs, ":"), 1e-7)


@pytest.mark.parametrize("cluster", ["day", "age", "id"])
def test_clusters_beside_club_sandwich(cluster, tmp_path):
    """Every day, some ages and no ids occur in both groups."""
    program = f"""
        one <- coef_test(lm(y ~ 1, d), vcov = "CR2", cluster = d${cluster})
        two <- coef_test(lm(y ~ I(sex == "F"), d), vcov = "CR2", cluster = d${cluster})
        c(one$SE, one$df_Satt, two$df_Satt[2], two$p_Satt[2])"""
    tables = [study(seed, weeks=3)[seed:] for seed in range(8)]
    for rows, theirs in zip(tables, in_r(["clubSandwich"], program, tables, tmp_path)):
        halves = [columns([row for row in rows if row["sex"] == s], "y", cluster) for s in "FM"]
        one = sc.clustered_t_test([row["y"] for row in rows], clusters=[r[cluster] for r in rows])
        two = sc.clustered_t_test([h["y"] for h in halves], clusters=[h[cluster] for h in halves])
        assert [one.standard_error, *one.df, *two.df, two.pvalue] == close(theirs, 1e-8)


def f_tests(result):
    return by_factors(
        {t.name: [t.df, t.df_error, t.statistic, t.pvalue] for t in result.terms}, " × "
    )


def assert_agree(result, theirs, at, tolerance):
    expected = by_factors(theirs["tests"], ":")
    assert f_tests(result) == {
        t: close(test, tolerance, tolerance / 10) for t, test in expected.items()
    }
    highs = [mean.interval.high for mean in result.marginal_means("arm").values()]
    assert highs == close(theirs["high"], tolerance)
    assert [pair.pvalue for pair in result.pairwise("arm", at=at)] == close(
        theirs["p"], 0, tolerance
    )


MEANS_IN_R = """
    means <- as.data.frame(suppressMessages(emmeans(fit, "arm", at = centers)))
    last <- suppressMessages(emmeans(fit, "arm", at = c(centers, week = "2")))
    tests <- lapply(split(as.matrix(table), seq(nrow(table))), unname)
    p <- summary(pairs(last))$p.value
    list(tests = setNames(tests, rownames(table)), high = means$upper.CL, p = p)"""


def test_a_random_intercept_beside_lmertest_and_pbkrtest(tmp_path):
    program = f"""
        d <- transform(d, week = factor(week))
        fit <- lmer(y ~ arm * week + site + before + side + (1 | id), d,
            control = lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10)))
        table <- anova(fit, ddf = "Kenward-Roger")[c("NumDF", "DenDF", "F value", "Pr(>F)")]
        centers <- list(side = mean(d$side)); {MEANS_IN_R}"""
    tables = [with_drop_outs(study(seed, weeks=3, sides=2), seed) for seed in range(12)]
    for rows, theirs in zip(
        tables, in_r(["lmerTest", "pbkrtest", "emmeans"], program, tables, tmp_path)
    ):
        result = sc.mixed_model(
            [row["y"] for row in rows],
            columns(rows, "arm", "week"),
            blocks=columns(rows, "site"),
            covariates=columns(rows, "before", "side"),
            clusters=[row["id"] for row in rows],
        )
        assert_agree(result, theirs, {"week": 2}, 1e-4)


def test_missed_visits_beside_mmrm(tmp_path):
    """conda-forge has it as r-mmrm. Its optimiser stops some digits short of the maximum."""
    program = f"""
        d <- transform(d, week = factor(week), before = before - mean(before[!duplicated(id)]))
        fit <- mmrm(y ~ arm * week + site + week * before + us(week | id), d,
            method = "Kenward-Roger", vcov = "Kenward-Roger-Linear")
        x <- component(fit, "x_matrix")
        labels <- attr(terms(y ~ arm * week + site + week * before), "term.labels")
        rows_of <- function(i) diag(ncol(x))[attr(x, "assign") == i, , drop = FALSE]
        one_term <- function(i) unlist(df_md(fit, rows_of(i)))
        table <- t(sapply(seq_along(labels), one_term)); rownames(table) <- labels
        centers <- list(before = 0); {MEANS_IN_R}"""
    tables = [with_drop_outs(study(seed, weeks=3 + seed % 2), seed) for seed in range(10)]
    tables = [[row for i, row in enumerate(rows) if i % 11 != 10] for rows in tables]  # and skips
    for rows, theirs in zip(tables, in_r(["mmrm", "emmeans"], program, tables, tmp_path)):
        result = sc.mixed_model(
            [row["y"] for row in rows],
            columns(rows, "arm", "week"),
            blocks=columns(rows, "site"),
            covariates=columns(rows, "before"),
            subjects=[row["id"] for row in rows],
        )
        assert_agree(result, theirs, {"week": 2}, 1e-3)


def awkward_trials(**changes):
    """Return random trials. In some a site has one arm, and in some one arm gets the changes."""
    tables = []
    for seed in range(24):
        rows = trial(seed, n=60 + 10 * seed, arms="abc" if seed % 2 else "ab")
        if seed % 3 == 0:
            rows = [{**row, "arm": "a"} if row["site"] == "w" else row for row in rows]
        if seed % 8 > 5:
            rows = [{**row, **changes} if row["arm"] == "b" else row for row in rows]
        tables.append(rows)
    return tables


def numbers(values):
    """JSON has R's NA and Inf as text."""
    return [math.inf if value in ("NA", "Inf") else value for value in values]


def test_cochran_mantel_haenszel_beside_mantelhaen_test(tmp_path):
    program = """
        counts <- table(d$arm, factor(d$cured, 1:0), d$site)
        two <- counts[1:2, , apply(counts[1:2, , ], 3, sum) > 1]
        pair <- mantelhaen.test(two, correct = FALSE)
        list(p = mantelhaen.test(counts, correct = FALSE)$p.value, pair = pair$p.value,
             ratio = unname(c(pair$estimate, pair$conf.int)))"""
    tables = awkward_trials(cured=0)
    for rows, theirs in zip(tables, in_r([], program, tables, tmp_path)):
        c = columns(rows)
        result = sc.cochran_mantel_haenszel(c["cured"], c["arm"], blocks=c["site"])
        pair = result.pairwise(confidence=1 - 0.05 * math.comb(result.k, 2)).pair("a", "b")
        assert [result.pvalue, pair.pvalue] == close([theirs["p"], theirs["pair"]], 1e-9)
        assert pair.ratio.estimate == close(numbers(theirs["ratio"])[0], 1e-9)
        if pair.ratio.estimate < math.inf:
            assert list(pair.ratio.interval) == close(theirs["ratio"][1:], 1e-9)


def test_logistic_model_beside_glm_and_car(tmp_path):
    program = """
        exact <- glm.control(epsilon = 1e-13, maxit = 100)
        fit <- glm(cured ~ arm * sex + site + age, binomial, d, control = exact)
        table <- Anova(fit, type = 2)
        X <- lapply(c("a", "b"), function(level) model.matrix(
            formula(fit), transform(d, arm = factor(level, levels(arm)))))
        p <- lapply(X, function(x) c(plogis(x %*% coef(fit))))
        gradient <- colMeans(X[[1]] * p[[1]] * (1 - p[[1]]) - X[[2]] * p[[2]] * (1 - p[[2]]))
        # With an arm that has no successes, R cannot invert the information of the closer fit.
        covariance <- vcov(update(fit, control = list()))
        # The contrast of a and b is twice the first coefficient of Helmert's coding.
        helmert <- update(fit, contrasts = list(arm = "contr.helmert"))
        M <- model.matrix(helmert)
        profile <- function(value) glm.fit(M[, -2], d$cured, offset = -value / 2 * M[, 2],
            family = binomial(), control = exact)$deviance - deviance(fit)
        estimate <- -2 * unname(coef(helmert)[2])
        ends <- if (abs(estimate) < 4) sapply(c(-1, 1), function(side) uniroot(
            function(v) profile(v) - qchisq(0.95, 1), estimate + side * c(0, 2),
            extendInt = "yes", tol = 1e-10)$root)
        list(p = setNames(as.list(table[["Pr(>Chisq)"]]), rownames(table)), means = sapply(p, mean),
             error = sqrt(c(gradient %*% covariance %*% gradient)), test = profile(0),
             ratio = exp(c(estimate, ends)))"""
    tables = awkward_trials(cured=0)[4:]
    for rows, theirs in zip(tables, in_r(["car"], program, tables, tmp_path)):
        result = sc.logistic_model(
            [row["cured"] for row in rows],
            columns(rows, "arm", "sex"),
            blocks=columns(rows, "site"),
            covariates=columns(rows, "age"),
        )
        assert ours(result) == close(by_factors(theirs["p"], ":"), 1e-5)
        confidence = 1 - 0.05 * math.comb(result.k, 2)
        pair = result.pairwise("arm", confidence=confidence).pair("a", "b")
        assert [pair.center1, pair.center2] == close(theirs["means"], 1e-7, 1e-9)
        assert pair.difference - pair.interval.low == close(1.959964 * theirs["error"], 2e-4)
        assert pair.statistic == close(theirs["test"], 1e-6)
        if isinstance(theirs["ratio"], list):
            assert [pair.ratio.estimate, *pair.ratio.interval] == close(theirs["ratio"], 1e-6)


@pytest.mark.parametrize("strata", ["", "+ strata(site)"])
def test_log_rank_test_beside_survival(strata, tmp_path):
    program = f"""
        model <- Surv(weeks, died) ~ arm {strata}
        two <- transform(subset(d, arm != "c"), arm = as.numeric(arm == "a"))
        cox <- coxph(model, two, control = coxph.control(eps = 1e-11, toler.chol = 1e-13))
        curves <- survfit(Surv(weeks, died) ~ arm, d, conf.type = "log-log")
        medians <- summary(curves)$table[, c("median", "0.95LCL", "0.95UCL")]
        list(test = survdiff(model, d)$chisq, pair = survdiff(model, two)$chisq,
             ratio = unname(exp(c(coef(cox), confint(cox)))), medians = c(t(medians)),
             survival = curves$surv, low = curves$lower,
             trend = tryCatch(cox.zph(cox)$table[1, "chisq"], error = function(e) NA))"""
    tables = awkward_trials(died=0)
    for rows, theirs in zip(tables, in_r(["survival"], program, tables, tmp_path)):
        c = columns(sorted(rows, key=lambda row: row["arm"]))
        blocks = c["site"] if strata else None
        result = sc.log_rank_test(c["weeks"], c["arm"], events=c["died"], blocks=blocks)
        pair = result.pairwise(confidence=1 - 0.05 * math.comb(result.k, 2)).pair("a", "b")
        assert [result.statistic, pair.statistic] == close([theirs["test"], theirs["pair"]], 1e-9)
        medians = [x for each in result.medians.values() for x in (each.estimate, *each.interval)]
        assert medians == numbers(theirs["medians"])
        steps = [step for curve in result.curves.values() for step in curve.to_records()]
        assert [step["survival"] for step in steps] == close(theirs["survival"])
        for step, low in zip(steps, theirs["low"]):
            assert low == "NA" or step["low"] == close(low, 1e-9)
        if all(result.events):
            assert [pair.ratio.estimate, *pair.ratio.interval] == close(theirs["ratio"], 1e-7)
        if all(result.events) and result.k == 2:
            design = {"group": "arm", "value": "weeks", "blocks": ["site"] if strata else []}
            (check,) = sc.compare_table(rows, event="died", **design).checks
            assert check.statistic == close(theirs["trend"], 1e-6)
