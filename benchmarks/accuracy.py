"""Measure our errors and those of SciPy against Arb, and against NIST's certified values."""

from __future__ import annotations

import math
import random
import warnings
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

from flint import arb, ctx
from scipy import stats

import stats_core as sc
from stats_core import plain

from harness import command_line, markdown, publish, setting

PAGE = "accuracy.md"
# Degrees of freedom, and the smaller tail, both as powers of ten.
REGIONS = {
    "everyday": ((0, 3), (-6, -0.3)),
    "far tail": ((0, 3), (-300, -6)),
    "tiny df": ((-1, 0), (-12, -0.3)),
    "huge df": ((3, 9), (-6, -0.3)),
    "huge df, far tail": ((3, 9), (-300, -6)),
}
Builder = Callable[[Callable[[], float]], tuple[float, ...]]
DISTRIBUTIONS: dict[str, tuple[Builder, Callable[..., Any]]] = {
    "Normal": (lambda df: (0.0, df()), stats.norm),
    "StudentT": (lambda df: (df(),), stats.t),
    "F": (lambda df: (df(), df()), stats.f),
    "ChiSquared": (lambda df: (df(),), stats.chi2),
    "Gamma": (lambda df: (df() / 2, df()), lambda shape, scale: stats.gamma(shape, scale=scale)),
    "Beta": (lambda df: (df() / 2, df() / 2), stats.beta),
}
PLAIN = {"StudentT": plain.t_sf, "F": plain.f_sf, "ChiSquared": plain.chi2_sf}


def log_density(name: str, parameters: tuple[float, ...], x: Any) -> Any:
    """The textbook formulas."""
    p, q = map(arb, (*parameters, 1)[:2])
    if name == "Normal":
        return -(((x - p) / q) ** 2) / 2 - (q * (2 * arb.pi()).sqrt()).log()
    if name == "StudentT":
        return -(p + 1) / 2 * (1 + x * x / p).log() - p.log() / 2 - log_beta(p / 2, arb(0.5))
    if name == "F":
        ratio = p * x / q
        return (
            p / 2 * ratio.log() - (p + q) / 2 * (1 + ratio).log() - x.log() - log_beta(p / 2, q / 2)
        )
    if name == "Beta":
        return (p - 1) * x.log() + (q - 1) * (1 - x).log() - log_beta(p, q)
    shape, scale = (p / 2, arb(2)) if name == "ChiSquared" else (p, q)
    return shape * (x / scale).log() - x / scale - x.log() - shape.lgamma()


def log_beta(a: Any, b: Any) -> Any:
    return a.lgamma() + b.lgamma() - (a + b).lgamma()


def true_tail(name: str, parameters: tuple[float, ...], x: float, upper: bool) -> Any:
    """Integrate the density outward from x, in a variable u in which it is log-concave.

    This shares no series or continued fraction with the library. Past the last piece, the
    integrand has fallen by e⁻⁷⁰, and concavity bounds the rest.
    """
    if name in ("Normal", "StudentT") and (x > 0) != upper:
        return 1 - true_tail(name, parameters, x, not upper)
    if name in ("Normal", "StudentT"):
        x, upper = abs(x), True

    def log_integrand(u: Any) -> Any:
        if name != "Beta":
            return log_density(name, parameters, u.exp()) + u
        a, b = map(arb, parameters)
        return a * u - (a + b) * (1 + u.exp()).log() - log_beta(a, b)

    start = (arb(x) / (1 - arb(x)) if name == "Beta" else arb(x)).log()
    height, step, total, u = log_integrand(start), arb(1e-7 if upper else -1e-7), arb(0), start
    while log_integrand(u) > height - 70:
        middle, half = (u + step / 2).mid(), step / 2
        nodes = (
            weight * (log_integrand(middle + half * node) - height).exp() for node, weight in GAUSS
        )
        total += abs(half) * sum(nodes)
        fall = abs(log_integrand(u + step) - log_integrand(u))
        u += step
        room = max(1.0, abs(float(u)) / 4)
        step *= (
            2 if fall < 2 and abs(step) < room / 2 else 0.5 if fall > 8 or abs(step) > room else 1
        )
    return total * height.exp()


def arb_tail(name: str, parameters: tuple[float, ...], x: float, upper: bool) -> Any:
    """Ask Arb's own special functions. For huge shapes they may give no digits."""
    p, q = map(arb, (*parameters, 1)[:2])
    z = arb(x)
    if name == "Normal":
        return ((z - p) / q / arb(2).sqrt() * (1 if upper else -1)).erfc() / 2
    if name in ("ChiSquared", "Gamma"):
        shape, z = (p / 2, z / 2) if name == "ChiSquared" else (p, z / q)
        return z.gamma_upper(shape, regularized=1) if upper else z.gamma_lower(shape, regularized=1)
    if name == "StudentT":
        half = (p / (p + z * z)).beta_lower(p / 2, 0.5, regularized=1) / 2
        return half if (x > 0) == upper else 1 - half
    a, b, u, v = (p, q, z, 1 - z) if name == "Beta" else (p / 2, q / 2, p * z, q)
    return (v / (u + v)).beta_lower(b, a, 1) if upper else (u / (u + v)).beta_lower(a, b, 1)


def oracle(name: str, parameters: tuple[float, ...], x: float, upper: bool) -> Any:
    if name == "Normal" or max(parameters[: 1 if name == "Gamma" else 2]) <= 1000:
        with ctx.workprec(4000):
            value = arb_tail(name, parameters, x, upper)
        if value.rel_accuracy_bits() > 70:
            return value
    return true_tail(name, parameters, x, upper)


def relative(got: float, want: Any) -> float:
    return float(abs(arb(got) / want - 1)) if math.isfinite(got) else math.inf


def errors(name: str, region: str, points: int) -> dict[str, list[float]]:
    """Return the worst errors, ours then SciPy's, of tails and of quantiles."""
    generator, (dfs, tails), (build, peer) = (
        random.Random(name + region),
        REGIONS[region],
        DISTRIBUTIONS[name],
    )
    worst = {"tails": [0.0, 0.0], "quantiles": [0.0, 0.0], "plain": [0.0]}
    while points:
        parameters = build(lambda: 10 ** generator.uniform(*dfs))
        p, upper = 10 ** generator.uniform(*tails), generator.random() < 0.5
        distributions = getattr(sc, name)(*parameters), peer(*parameters)
        quantiles = [
            float(distribution.isf(p) if upper else distribution.ppf(p))
            for distribution in distributions
        ]
        x = quantiles[0]
        if not 1e-300 < abs(x) < (1 - 1e-15 if name == "Beta" else 1e300):
            continue  # no float lies near enough to this quantile
        points -= 1
        tail = oracle(name, parameters, x, upper)
        # One Newton step from our quantile gives the true one, as the error in it is so small.
        root = x + (tail - p) / log_density(name, parameters, arb(x)).exp() * (1 if upper else -1)
        for side, (distribution, quantile) in enumerate(zip(distributions, quantiles)):
            got = float(distribution.sf(x) if upper else distribution.cdf(x))
            worst["tails"][side] = max(worst["tails"][side], relative(got, tail))
            worst["quantiles"][side] = max(worst["quantiles"][side], relative(quantile, root))
        if upper and name in PLAIN:
            worst["plain"][0] = max(worst["plain"][0], relative(PLAIN[name](x, *parameters), tail))
    return worst


def error_text(error: float) -> str:
    return "no digit" if error >= 0.5 else f"{error:.0e}"


def range_table() -> str:
    """With k = 2 the range is |t|·√2, so Arb knows its tail."""
    rows = []
    for low, high in ((-6, -0.3), (-14, -6), (-100, -14)):
        generator, worst = random.Random(low), [0.0, 0.0]
        for _ in range(40):
            df, p = 10 ** generator.uniform(0, 3), 10 ** generator.uniform(low, high)
            q = sc.StudentizedRange(2, df).isf(p)
            tail = 2 * oracle("StudentT", (df,), q / math.sqrt(2), True)
            got = sc.StudentizedRange(2, df).sf(q), float(stats.studentized_range.sf(q, 2, df))
            worst = [max(error, relative(value, tail)) for error, value in zip(worst, got)]
        rows.append([f"{10.0**high:.1g} to {10.0**low:.1g}", *map(error_text, worst)])
    return markdown(["upper tail", "ours", "SciPy"], rows)


def nist_table(folder: Path) -> str:
    rows = []
    for path in sorted(folder.glob("*.dat")):
        lines = path.read_text().splitlines()
        certified = float(next(line for line in lines if line.startswith("Between")).split()[-1])
        groups = defaultdict(list)
        for label, text in (line.split() for line in lines[60:] if line.strip()):
            groups[label].append(Decimal(text))
        floats = [list(map(float, group)) for group in groups.values()]
        found = sc.fisher_anova(groups), sc.fisher_anova(floats), stats.f_oneway(*floats)
        misses = (max(abs(result.statistic / certified - 1), 1e-15) for result in found)
        rows.append([path.stem, *(f"{-math.log10(miss):.1f}" for miss in misses)])
    if not rows:
        raise SystemExit(f"{folder} holds no .dat file.")
    return markdown(
        ["data set", "ours, from text", "ours, from floats", "SciPy, from floats"], rows
    )


ctx.prec = 200
GAUSS = [arb.legendre_p_root(24, i, weight=True) for i in range(24)]


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--nist", type=Path, help="a folder with NIST's eleven ANOVA .dat files")
    parser.add_argument("--points", type=int, default=200, help="for each distribution and region")
    flags = parser.parse_args()
    warnings.simplefilter("ignore")  # SciPy's, on the hard cases
    found = {
        name: [errors(name, region, flags.points) for region in REGIONS] for name in DISTRIBUTIONS
    }
    for kind in ("tails", "quantiles"):
        rows = [
            [f"`{name}`", *(" / ".join(map(error_text, worst[kind])) for worst in row)]
            for name, row in found.items()
        ]
        publish(PAGE, kind, markdown(["ours / SciPy", *REGIONS], rows), flags.write)
    rows = [
        [f"`{sf.__name__}`", *(error_text(worst["plain"][0]) for worst in found[name])]
        for name, sf in PLAIN.items()
    ]
    publish(PAGE, "plain", markdown(["", *REGIONS], rows), flags.write)
    versions = setting("scipy", "python-flint", "mpmath")
    publish(
        PAGE, "setting", f"Each cell is the worst of {flags.points} points. {versions}", flags.write
    )
    publish(PAGE, "range", range_table(), flags.write)
    if flags.nist:
        publish(PAGE, "nist", nist_table(flags.nist), flags.write)


if __name__ == "__main__":
    main()
