"""Random unbalanced designs, beside R's packages. Debian has them as r-cran-afex and so on."""

import json
import shutil
import subprocess

import pytest

import stats_core as sc

from support import as_csv, close, study, with_drop_outs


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


def columns(rows, *names):
    return {name: [row[name] for row in rows] for name in names}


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
