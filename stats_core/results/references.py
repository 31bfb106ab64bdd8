"""The literature, each work once, in APA style. Docstrings, reports and the manual all cite it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .declaration import Function, unbound

ALEXANDER_GOVERN_1994 = (
    "Alexander, R. A., & Govern, D. M. (1994). A new and simpler approximation for ANOVA under "
    "variance heterogeneity. Journal of Educational Statistics, 19(2), 91–101."
)
BARTLETT_1937 = (
    "Bartlett, M. S. (1937). Properties of sufficiency and statistical tests. Proceedings of the "
    "Royal Society of London, Series A, 160(901), 268–282."
)
BELL_MCCAFFREY_2002 = (
    "Bell, R. M., & McCaffrey, D. F. (2002). Bias reduction in standard errors for linear "
    "regression with multi-stage samples. Survey Methodology, 28(2), 169–181."
)
BENJAMINI_HOCHBERG_1995 = (
    "Benjamini, Y., & Hochberg, Y. (1995). Controlling the false discovery rate: A practical and "
    "powerful approach to multiple testing. Journal of the Royal Statistical Society, Series B, "
    "57(1), 289–300."
)
BENJAMINI_YEKUTIELI_2001 = (
    "Benjamini, Y., & Yekutieli, D. (2001). The control of the false discovery rate in multiple "
    "testing under dependency. Annals of Statistics, 29(4), 1165–1188."
)
BLAND_ALTMAN_1996 = (
    "Bland, J. M., & Altman, D. G. (1996). The use of transformation when comparing two means. "
    "BMJ, 312(7039), 1153."
)
BONETT_PRICE_2012 = (
    "Bonett, D. G., & Price, R. M. (2012). Adjusted Wald confidence interval for a difference of "
    "binomial proportions based on paired data. Journal of Educational and Behavioral Statistics, "
    "37(4), 479–488."
)
BONETT_WRIGHT_2000 = (
    "Bonett, D. G., & Wright, T. A. (2000). Sample size requirements for estimating Pearson, "
    "Kendall and Spearman correlations. Psychometrika, 65(1), 23–28."
)
BOX_1954 = (
    "Box, G. E. P. (1954). Some theorems on quadratic forms applied in the study of analysis of "
    "variance problems, I. Effect of inequality of variance in the one-way classification. Annals "
    "of Mathematical Statistics, 25(2), 290–302."
)
BROOKMEYER_CROWLEY_1982 = (
    "Brookmeyer, R., & Crowley, J. (1982). A confidence interval for the median survival time. "
    "Biometrics, 38(1), 29–41."
)
BROWN_FORSYTHE_1974A = (
    "Brown, M. B., & Forsythe, A. B. (1974a). Robust tests for the equality of variances. Journal "
    "of the American Statistical Association, 69(346), 364–367."
)
BROWN_FORSYTHE_1974B = (
    "Brown, M. B., & Forsythe, A. B. (1974b). The small sample behavior of some statistics which "
    "test the equality of several means. Technometrics, 16(1), 129–132."
)
BRUNNER_MUNZEL_2000 = (
    "Brunner, E., & Munzel, U. (2000). The nonparametric Behrens-Fisher problem: Asymptotic theory "
    "and a small-sample approximation. Biometrical Journal, 42(1), 17–25."
)
CLOPPER_PEARSON_1934 = (
    "Clopper, C. J., & Pearson, E. S. (1934). The use of confidence or fiducial limits illustrated "
    "in the case of the binomial. Biometrika, 26(4), 404–413."
)
COCHRAN_1937 = (
    "Cochran, W. G. (1937). Problems arising in the analysis of a series of similar experiments. "
    "Supplement to the Journal of the Royal Statistical Society, 4(1), 102–118."
)
COCHRAN_1950 = (
    "Cochran, W. G. (1950). The comparison of percentages in matched samples. Biometrika, 37(3/4), "
    "256–266."
)
COHEN_1988 = (
    "Cohen, J. (1988). Statistical power analysis for the behavioral sciences (2nd ed.). Lawrence "
    "Erlbaum."
)
CONOVER_1999 = "Conover, W. J. (1999). Practical nonparametric statistics (3rd ed.). Wiley."
CONOVER_IMAN_1979 = (
    "Conover, W. J., & Iman, R. L. (1979). On multiple-comparisons procedures (Report LA-7677-MS). "
    "Los Alamos Scientific Laboratory."
)
CONOVER_JOHNSON_1981 = (
    "Conover, W. J., Johnson, M. E., & Johnson, M. M. (1981). A comparative study of tests for "
    "homogeneity of variances, with applications to the outer continental shelf bidding data. "
    "Technometrics, 23(4), 351–361."
)
COX_1972 = (
    "Cox, D. R. (1972). Regression models and life-tables. Journal of the Royal Statistical "
    "Society, Series B, 34(2), 187–220."
)
CRITCHLOW_FLIGNER_1991 = (
    "Critchlow, D. E., & Fligner, M. A. (1991). On distribution-free multiple comparisons in the "
    "one-way analysis of variance. Communications in Statistics: Theory and Methods, 20(1), "
    "127–139."
)
DEMSAR_2006 = (
    "Demšar, J. (2006). Statistical comparisons of classifiers over multiple data sets. Journal of "
    "Machine Learning Research, 7, 1–30."
)
DIXON_MOOD_1946 = (
    "Dixon, W. J., & Mood, A. M. (1946). The statistical sign test. Journal of the American "
    "Statistical Association, 41(236), 557–566."
)
DUNNETT_1955 = (
    "Dunnett, C. W. (1955). A multiple comparison procedure for comparing several treatments with "
    "a control. Journal of the American Statistical Association, 50(272), 1096–1121."
)
DUNN_1961 = (
    "Dunn, O. J. (1961). Multiple comparisons among means. Journal of the American Statistical "
    "Association, 56(293), 52–64."
)
DUNN_1964 = (
    "Dunn, O. J. (1964). Multiple comparisons using rank sums. Technometrics, 6(3), 241–252."
)
EFRON_1977 = (
    "Efron, B. (1977). The efficiency of Cox's likelihood function for censored data. Journal of "
    "the American Statistical Association, 72(359), 557–565."
)
EFRON_1987 = (
    "Efron, B. (1987). Better bootstrap confidence intervals. Journal of the American Statistical "
    "Association, 82(397), 171–185."
)
FARRINGTON_MANNING_1990 = (
    "Farrington, C. P., & Manning, G. (1990). Test statistics and sample size formulae for "
    "comparative binomial trials with null hypothesis of non-zero risk difference or non-unity "
    "relative risk. Statistics in Medicine, 9(12), 1447–1454."
)
FIELLER_1954 = (
    "Fieller, E. C. (1954). Some problems in interval estimation. Journal of the Royal Statistical "
    "Society, Series B, 16(2), 175–185."
)
FIELLER_HARTLEY_1957 = (
    "Fieller, E. C., Hartley, H. O., & Pearson, E. S. (1957). Tests for rank correlation "
    "coefficients. I. Biometrika, 44(3/4), 470–481."
)
FISHER_1925 = "Fisher, R. A. (1925). Statistical methods for research workers. Oliver and Boyd."
FISHER_1935 = "Fisher, R. A. (1935). The design of experiments. Oliver and Boyd."
FLEISS_2003 = (
    "Fleiss, J. L., Levin, B., & Paik, M. C. (2003). Statistical methods for rates and proportions "
    "(3rd ed.). Wiley."
)
FLIGNER_KILLEEN_1976 = (
    "Fligner, M. A., & Killeen, T. J. (1976). Distribution-free two-sample tests for scale. "
    "Journal of the American Statistical Association, 71(353), 210–213."
)
FOX_WEISBERG_2019 = (
    "Fox, J., & Weisberg, S. (2019). An R companion to applied regression (3rd ed.). Sage."
)
FREEMAN_HALTON_1951 = (
    "Freeman, G. H., & Halton, J. H. (1951). Note on an exact treatment of contingency, goodness "
    "of fit and other problems of significance. Biometrika, 38(1/2), 141–149."
)
FRIEDMAN_1937 = (
    "Friedman, M. (1937). The use of ranks to avoid the assumption of normality implicit in the "
    "analysis of variance. Journal of the American Statistical Association, 32(200), 675–701."
)
GAMES_HOWELL_1976 = (
    "Games, P. A., & Howell, J. F. (1976). Pairwise multiple comparison procedures with unequal "
    "n's and/or variances: A Monte Carlo study. Journal of Educational Statistics, 1(2), 113–125."
)
GREENHOUSE_GEISSER_1959 = (
    "Greenhouse, S. W., & Geisser, S. (1959). On methods in the analysis of profile data. "
    "Psychometrika, 24(2), 95–112."
)
HARTUNG_2002 = (
    "Hartung, J., Argaç, D., & Makambi, K. H. (2002). Small sample properties of tests on "
    "homogeneity in one-way ANOVA and meta-analysis. Statistical Papers, 43(2), 197–235."
)
HARVILLE_1977 = (
    "Harville, D. A. (1977). Maximum likelihood approaches to variance component estimation and to "
    "related problems. Journal of the American Statistical Association, 72(358), 320–338."
)
HASLER_HOTHORN_2008 = (
    "Hasler, M., & Hothorn, L. A. (2008). Multiple contrast tests in the presence of "
    "heteroscedasticity. Biometrical Journal, 50(5), 793–800."
)
HOCHBERG_1988 = (
    "Hochberg, Y. (1988). A sharper Bonferroni procedure for multiple tests of significance. "
    "Biometrika, 75(4), 800–802."
)
HODGES_LEHMANN_1963 = (
    "Hodges, J. L., & Lehmann, E. L. (1963). Estimates of location based on rank tests. Annals of "
    "Mathematical Statistics, 34(2), 598–611."
)
HOLM_1979 = (
    "Holm, S. (1979). A simple sequentially rejective multiple test procedure. Scandinavian "
    "Journal of Statistics, 6(2), 65–70."
)
HOMMEL_1988 = (
    "Hommel, G. (1988). A stagewise rejective multiple test procedure based on a modified "
    "Bonferroni test. Biometrika, 75(2), 383–386."
)
HUYNH_FELDT_1976 = (
    "Huynh, H., & Feldt, L. S. (1976). Estimation of the Box correction for degrees of freedom "
    "from sample data in randomized block and split-plot designs. Journal of Educational "
    "Statistics, 1(1), 69–82."
)
IMAN_DAVENPORT_1980 = (
    "Iman, R. L., & Davenport, J. M. (1980). Approximations of the critical region of the Friedman "
    "statistic. Communications in Statistics: Theory and Methods, 9(6), 571–595."
)
JAMES_1951 = (
    "James, G. S. (1951). The comparison of several groups of observations when the ratios of the "
    "population variances are unknown. Biometrika, 38(3/4), 324–329."
)
JONCKHEERE_1954 = (
    "Jonckheere, A. R. (1954). A distribution-free k-sample test against ordered alternatives. "
    "Biometrika, 41(1/2), 133–145."
)
KAPLAN_MEIER_1958 = (
    "Kaplan, E. L., & Meier, P. (1958). Nonparametric estimation from incomplete observations. "
    "Journal of the American Statistical Association, 53(282), 457–481."
)
KENDALL_1945 = (
    "Kendall, M. G. (1945). The treatment of ties in ranking problems. Biometrika, 33(3), 239–251."
)
KENWARD_ROGER_1997 = (
    "Kenward, M. G., & Roger, J. H. (1997). Small sample inference for fixed effects from "
    "restricted maximum likelihood. Biometrics, 53(3), 983–997."
)
KOOPMAN_1984 = (
    "Koopman, P. A. R. (1984). Confidence intervals for the ratio of two binomial proportions. "
    "Biometrics, 40(2), 513–517."
)
KRAMER_1956 = (
    "Kramer, C. Y. (1956). Extension of multiple range tests to group means with unequal numbers "
    "of replications. Biometrics, 12(3), 307–310."
)
KRUSKAL_WALLIS_1952 = (
    "Kruskal, W. H., & Wallis, W. A. (1952). Use of ranks in one-criterion variance analysis. "
    "Journal of the American Statistical Association, 47(260), 583–621."
)
LANGSRUD_2003 = (
    "Langsrud, Ø. (2003). ANOVA for unbalanced data: Use Type II instead of Type III sums of "
    "squares. Statistics and Computing, 13(2), 163–167."
)
LEVENE_1960 = (
    "Levene, H. (1960). Robust tests for equality of variances. In I. Olkin (Ed.), Contributions "
    "to probability and statistics (pp. 278–292). Stanford University Press."
)
MANN_WHITNEY_1947 = (
    "Mann, H. B., & Whitney, D. R. (1947). On a test of whether one of two random variables is "
    "stochastically larger than the other. Annals of Mathematical Statistics, 18(1), 50–60."
)
MANTEL_1966 = (
    "Mantel, N. (1966). Evaluation of survival data and two new rank order statistics arising in "
    "its consideration. Cancer Chemotherapy Reports, 50(3), 163–170."
)
MANTEL_HAENSZEL_1959 = (
    "Mantel, N., & Haenszel, W. (1959). Statistical aspects of the analysis of data from "
    "retrospective studies of disease. Journal of the National Cancer Institute, 22(4), 719–748."
)
MCCULLAGH_NELDER_1989 = (
    "McCullagh, P., & Nelder, J. A. (1989). Generalized linear models (2nd ed.). Chapman & Hall."
)
MCNEMAR_1947 = (
    "McNemar, Q. (1947). Note on the sampling error of the difference between correlated "
    "proportions or percentages. Psychometrika, 12(2), 153–157."
)
MEE_1984 = (
    "Mee, R. W. (1984). Confidence bounds for the difference between two probabilities. "
    "Biometrics, 40(4), 1175–1176."
)
MEHROTRA_1997 = (
    "Mehrotra, D. V. (1997). Improving the Brown-Forsythe solution to the generalized "
    "Behrens-Fisher problem. Communications in Statistics: Simulation and Computation, 26(3), "
    "1139–1145."
)
MOOD_1950 = "Mood, A. M. (1950). Introduction to the theory of statistics. McGraw-Hill."
NAM_BLACKWELDER_2002 = (
    "Nam, J., & Blackwelder, W. C. (2002). Analysis of the ratio of marginal probabilities in a "
    "matched-pair setting. Statistics in Medicine, 21(5), 689–699."
)
NEMENYI_1963 = (
    "Nemenyi, P. B. (1963). Distribution-free multiple comparisons [Doctoral dissertation, "
    "Princeton University]."
)
NEUBERT_BRUNNER_2007 = (
    "Neubert, K., & Brunner, E. (2007). A studentized permutation test for the non-parametric "
    "Behrens-Fisher problem. Computational Statistics & Data Analysis, 51(10), 5192–5204."
)
OWEN_2001 = "Owen, A. B. (2001). Empirical likelihood. Chapman and Hall/CRC."
OZDEMIR_KURT_2006 = (
    "Özdemir, A. F., & Kurt, S. (2006). One way fixed effect analysis of variance under variance "
    "heterogeneity and a solution proposal. Selçuk Journal of Applied Mathematics, 7(2), 81–90."
)
PEARSON_1895 = (
    "Pearson, K. (1895). Note on regression and inheritance in the case of two parents. "
    "Proceedings of the Royal Society of London, 58, 240–242."
)
PEARSON_1900 = (
    "Pearson, K. (1900). On the criterion that a given system of deviations from the probable in "
    "the case of a correlated system of variables is such that it can be reasonably supposed to "
    "have arisen from random sampling. Philosophical Magazine, Series 5, 50(302), 157–175."
)
PITMAN_1937 = (
    "Pitman, E. J. G. (1937). Significance tests which may be applied to samples from any "
    "populations. Supplement to the Journal of the Royal Statistical Society, 4(1), 119–130."
)
PRATT_1959 = (
    "Pratt, J. W. (1959). Remarks on zeros and ties in the Wilcoxon signed rank procedures. "
    "Journal of the American Statistical Association, 54(287), 655–667."
)
ROBINS_1986 = (
    "Robins, J., Breslow, N., & Greenland, S. (1986). Estimators of the Mantel-Haenszel variance "
    "consistent in both sparse data and large-strata limiting models. Biometrics, 42(2), 311–323."
)
ROYSTON_1992 = (
    "Royston, P. (1992). Approximating the Shapiro-Wilk W-test for non-normality. Statistics and "
    "Computing, 2(3), 117–119."
)
SATO_1989 = (
    "Sato, T. (1989). On the variance estimator for the Mantel-Haenszel risk difference. "
    "Biometrics, 45(4), 1323–1324."
)
SATO_1990 = (
    "Sato, T. (1990). Confidence limits for the common odds ratio based on the asymptotic "
    "distribution of the Mantel-Haenszel estimator. Biometrics, 46(1), 71–80."
)
SATTERTHWAITE_1946 = (
    "Satterthwaite, F. E. (1946). An approximate distribution of estimates of variance components. "
    "Biometrics Bulletin, 2(6), 110–114."
)
SCHEFFE_1959 = "Scheffé, H. (1959). The analysis of variance. Wiley."
SCHUIRMANN_1987 = (
    "Schuirmann, D. J. (1987). A comparison of the two one-sided tests procedure and the power "
    "approach for assessing the equivalence of average bioavailability. Journal of "
    "Pharmacokinetics and Biopharmaceutics, 15(6), 657–680."
)
SCOTT_SMITH_1971 = (
    "Scott, A. J., & Smith, T. M. F. (1971). Interval estimates for linear combinations of means. "
    "Applied Statistics, 20(3), 276–285."
)
SEARLE_1980 = (
    "Searle, S. R., Speed, F. M., & Milliken, G. A. (1980). Population marginal means in the "
    "linear model: An alternative to least squares means. The American Statistician, 34(4), "
    "216–221."
)
SHAPIRO_WILK_1965 = (
    "Shapiro, S. S., & Wilk, M. B. (1965). An analysis of variance test for normality (complete "
    "samples). Biometrika, 52(3/4), 591–611."
)
SIDAK_1967 = (
    "Šidák, Z. (1967). Rectangular confidence regions for the means of multivariate normal "
    "distributions. Journal of the American Statistical Association, 62(318), 626–633."
)
SMIRNOV_1939 = (
    "Smirnov, N. V. (1939). On the estimation of the discrepancy between empirical curves of "
    "distribution for two independent samples. Bulletin Mathématique de l'Université de Moscou, "
    "2(2), 3–14."
)
SPEARMAN_1904 = (
    "Spearman, C. (1904). The proof and measurement of association between two things. American "
    "Journal of Psychology, 15(1), 72–101."
)
STEEL_1960 = (
    "Steel, R. G. D. (1960). A rank sum test for comparing all pairs of treatments. Technometrics, "
    "2(2), 197–207."
)
STEIGER_2004 = (
    "Steiger, J. H. (2004). Beyond the F test: Effect size confidence intervals and tests of close "
    "fit in the analysis of variance and contrast analysis. Psychological Methods, 9(2), 164–182."
)
STUDENT_1908 = "Student. (1908). The probable error of a mean. Biometrika, 6(1), 1–25."
TAMHANE_LOGAN_2004 = (
    "Tamhane, A. C., & Logan, B. R. (2004). Finding the maximum safe dose level for "
    "heteroscedastic data. Journal of Biopharmaceutical Statistics, 14(4), 843–856."
)
TERPSTRA_1952 = (
    "Terpstra, T. J. (1952). The asymptotic normality and consistency of Kendall's test against "
    "trend, when ties are present in one ranking. Indagationes Mathematicae, 14, 327–333."
)
TUKEY_1953 = (
    "Tukey, J. W. (1953). The problem of multiple comparisons [Unpublished manuscript]. Princeton "
    "University."
)
WELCH_1947 = (
    "Welch, B. L. (1947). The generalization of “Student’s” problem when several different "
    "population variances are involved. Biometrika, 34(1/2), 28–35."
)
WELCH_1951 = (
    "Welch, B. L. (1951). On the comparison of several mean values: An alternative approach. "
    "Biometrika, 38(3/4), 330–336."
)
WILCOXON_1945 = (
    "Wilcoxon, F. (1945). Individual comparisons by ranking methods. Biometrics Bulletin, 1(6), "
    "80–83."
)
WILCOX_1988 = (
    "Wilcox, R. R. (1988). A new alternative to the ANOVA F and new results on James's "
    "second-order method. British Journal of Mathematical and Statistical Psychology, 41(1), "
    "109–117."
)
WILCOX_2012 = (
    "Wilcox, R. R. (2012). Introduction to robust estimation and hypothesis testing (3rd ed.). "
    "Academic Press."
)
WILSON_1927 = (
    "Wilson, E. B. (1927). Probable inference, the law of succession, and statistical inference. "
    "Journal of the American Statistical Association, 22(158), 209–212."
)
YANG_DALTON_2012 = (
    "Yang, D., & Dalton, J. E. (2012). A unified approach to measuring the effect size between two "
    "groups using SAS. SAS Global Forum 2012, Paper 335-2012."
)
YATES_1934 = (
    "Yates, F. (1934). Contingency tables involving small numbers and the χ² test. Supplement to "
    "the Journal of the Royal Statistical Society, 1(2), 217–235."
)
YUEN_1974 = (
    "Yuen, K. K. (1974). The two-sample trimmed t for unequal population variances. Biometrika, "
    "61(1), 165–170."
)


def cites(*works: str) -> Callable[[Function], Function]:
    """Record the sources of a procedure, and list them in full at the end of its docstring."""

    def cite(function: Function) -> Function:
        vars(function)["_references"] = works
        if function.__doc__:  # which python -OO removes
            indent = function.__doc__.rpartition("\n")[2]
            lines = ["References:", *(f"    {work}" for work in works)]
            function.__doc__ += "".join(f"\n{indent}{line}" for line in lines)
        return function

    return cite


def references_of(procedure: Any) -> tuple[str, ...]:
    works: tuple[str, ...] = getattr(unbound(procedure), "_references", ())
    return works
