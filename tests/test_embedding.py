"""The library as a guest: copied, zipped, without mpmath, in a hostile host, and in threads."""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

import mpmath
import pytest

import stats_core as sc
from stats_core import vendor

from support import PROCEDURES, ROOT, TWO_SAMPLE, UNEVEN, carry_mpmath, run_python

pytestmark = pytest.mark.skipif(sys.platform == "emscripten", reason="needs processes and threads")

# Runs on a module called sc, and prints every answer.
EVERYDAY = f"""
import pickle
from decimal import Decimal
plain = {UNEVEN}
mixed = {{k: [Decimal(str(v[0])), *v[1:], None, Decimal("sNaN")] for k, v in plain.items()}}
apart = {{i: [i * 1.2 + j % 7 / 3 for j in range(400)] for i in range(3)}}
vast = {{i: [i * 9 + j % 7 for j in range(2000)] for i in range(3)}}
for data in (plain, mixed, apart, vast):
    for name in {PROCEDURES}:
        options = dict(contrast=dict(weights="linear"), dunnett=dict(control=1)).get(name, {{}})
        groups = list(data.values())
        result = getattr(sc, name)(groups[:2] if name in {TWO_SAMPLE} else groups, **options)
        assert pickle.loads(pickle.dumps(result)) == result
        print(ascii(result), ascii(str(result)), ascii(result._repr_html_()))
for method in ("kw-gamma", "kw-beta", "wallace-f1", "ids", "permutation"):
    print(sc.kruskal_wallis(mixed, method=method, resamples=50).pvalue)
print(sc.kruskal_wallis([[1, 2, 2], [3, 4], [2, 5, 6]], method="exact").pvalue)
print(sc.shapiro_wilk(mixed["C"]).pvalue, sc.Summary.of(mixed["A"]), sc.rank(mixed["A"][:3]))
gamma = sc.Gamma(Decimal("2.1"), 3)
for distribution in (sc.Normal(), sc.StudentT(3), sc.F(3, 1e9), sc.ChiSquared(0.1), gamma):
    print(distribution, distribution.sf(Decimal("1.3")), distribution.pdf(1))
    print(distribution.isf(1e-200), distribution.logsf(1e4), distribution.ppf(0.3))
"""
ON_MPMATH = """
print(sc.F(2, 27).precise(40).sf(Decimal("10.4")), sc.Normal().precise(30).ppf(0.3))
print(sc.Gamma(0.002).sf(1), sc.Normal().precise(5).logsf(float("inf")))
"""
EXPECTED = f"import stats_core as sc\n{EVERYDAY}"


@cache
def answers(on_mpmath):
    return run_python(EXPECTED + ON_MPMATH * on_mpmath)


@pytest.fixture
def vendored(tmp_path):
    """A copy under another name and parent."""
    parent = tmp_path / "tree" / "host"
    vendor.main([str(parent / "stats")])
    (parent / "__init__.py").touch()
    return parent


def importing(path):
    return f"import sys; sys.path.insert(0, {str(path)!r})\nfrom host import stats as sc\n"


def test_a_zipped_copy_does_everyday_work_without_mpmath(vendored, tmp_path):
    archive = shutil.make_archive(str(tmp_path / "app"), "zip", vendored.parent)
    hard_calls = """
for call in (lambda: sc.Normal().precise(20).sf(1), lambda: sc.Gamma(0.002).sf(1)):
    try:
        call()
    except ImportError as error:
        print("pip install mpmath" in str(error))
"""
    output = run_python(importing(archive) + EVERYDAY + hard_calls, "-I", "-S")
    assert output == answers(False) + "True\nTrue\n"


def test_mpmath_can_be_vendored_beside_it(vendored):
    carry_mpmath(Path(mpmath.__file__).parent, vendored / "stats")
    assert run_python(importing(vendored.parent) + EVERYDAY + ON_MPMATH, "-I", "-S") == answers(
        True
    )


def test_a_hostile_host_changes_no_answer_and_is_left_as_it_was():
    before = """
import decimal, mpmath, random, sys, threading, warnings
signals = list(decimal.getcontext().traps)
for context in (decimal.DefaultContext, decimal.getcontext()):
    context.prec, context.rounding = 3, decimal.ROUND_UP
    context.traps.update(dict.fromkeys(signals, True))
mpmath.mp.dps = 4
sys.setrecursionlimit(100 if sys.implementation.name == "cpython" else 400)
def state():
    return (repr(decimal.getcontext()), mpmath.mp.prec, random.getstate(), sys.getrecursionlimit(),
            threading.active_count(), list(warnings.filters))
start = state()
"""
    program = before + EXPECTED + ON_MPMATH + "print(state() == start)"
    assert run_python(program, "-W", "error", "-OO") == answers(True) + "True\n"


def modules_after(statement):
    program = f"""
import importlib.machinery, sys, types
sys.path.insert(0, {str(ROOT)!r})
before = set(sys.modules)
import stats_core as sc
{statement}
print(*set(sys.modules) - before - {{"__future__"}})
"""
    return set(run_python(program, "-I", "-S").split())


def test_the_import_loads_nothing_else():
    assert modules_after("") == {"stats_core", "stats_core._public", "stats_core._pickles"}


@pytest.mark.parametrize(
    ("call", "family"),
    [("welch_t_test([1, 2], [3, 5])", "means"), ("kruskal_wallis([[1, 2], [3, 5]])", "ranks")],
)
def test_a_test_loads_no_files_reports_or_other_families(call, family):
    modules = modules_after(f"str(sc.{call})")
    inner = {name.removeprefix("stats_core.") for name in modules if name.startswith("stats_core.")}
    folders = {name.removeprefix("procedures.").partition(".")[0] for name in inner}
    basics = {"_pickles", "_public", "errors", "advice", "special", "plain"}
    shared = {*basics, "data", "distributions", "results", "procedures"}
    assert folders - shared == {family, *["exact"] * (family == "ranks")}
    assert not modules & {"mpmath", "csv", "json", "threading"}


def test_sixteen_threads_get_the_single_thread_answers():
    def jobs(groups):
        tests = [sc.kruskal_wallis, sc.games_howell, sc.compare, sc.fligner_killeen]
        distributions = [sc.F(3, 8.5), sc.Normal(), sc.Gamma(2.5, 4)]
        for i in range(48):
            yield partial(tests[i % 4], groups)
            yield partial(distributions[i % 3].precise(5 + i * 37 % 150).sf, 1.3)

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(16) as pool:
            threaded = list(pool.map(lambda job: job(), jobs(sc.Groups(UNEVEN))))
    finally:
        sys.setswitchinterval(interval)
    assert threaded == [job() for job in jobs(sc.Groups(UNEVEN))]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_does_not_inherit_the_lock_held():
    program = """
import os, signal, threading, stats_core as sc
from stats_core.special.multiprecision import working_precision
held, forked = threading.Event(), threading.Event()
def hold():
    with working_precision(100, True):
        held.set()
        forked.wait()
threading.Thread(target=hold).start()
held.wait()
if not os.fork():
    signal.alarm(30)
    print(sc.StudentT(1).precise(5).cdf(1), flush=True)
    os._exit(0)
forked.set()
os.wait()
"""
    assert run_python(program) == "0.75000\n"
