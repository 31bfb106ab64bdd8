"""Each way of installing, outside the checkout. These tests download build tools and mpmath."""

import os
import shutil
import subprocess
import sys

import pytest

from support import PENGUINS, ROOT, carry_mpmath

pytest.importorskip("build")
ENVIRONMENT = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}


def run(*command, cwd):
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=ENVIRONMENT, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    repository = tmp_path_factory.mktemp("repository")
    for name in ("stats_core", "tests", "docs"):
        shutil.copytree(
            ROOT / name, repository / name, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md", "CHANGELOG.md", "LICENSE"):
        shutil.copy(ROOT / name, repository)
    git = "git", "-c", "user.name=test", "-c", "user.email=test@example.com"
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Snapshot"]):
        run(*git, *step, cwd=repository)
    run(sys.executable, "-m", "build", cwd=repository)
    (wheel,), (sdist,) = repository.glob("dist/*.whl"), repository.glob("dist/*.tar.gz")
    return {"wheel": wheel, "sdist": sdist, "git": f"git+{repository.as_uri()}"}


def installed(source, folder):
    run(sys.executable, "-m", "venv", "--without-pip", "env", cwd=folder)
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    run(sys.executable, "-m", "pip", "--python", scripts / "python", "install", source, cwd=folder)
    return scripts


def test_the_metadata_hold_the_readme_and_pass_twine(sources, tmp_path):
    pytest.importorskip("twine")
    archives = sources["wheel"], sources["sdist"]
    report = run(sys.executable, "-m", "twine", "check", "--strict", *archives, cwd=tmp_path)
    assert report.count("PASSED") == 2


@pytest.mark.parametrize("kind", ["wheel", "sdist", "git"])
def test_the_command_runs_once_installed(sources, kind, tmp_path):
    report = run(installed(sources[kind], tmp_path) / "stats-core", PENGUINS, cwd=tmp_path)
    assert "The 3 groups differ" in report


@pytest.mark.parametrize("version", ["1.3.0", "1.4.0", "1.4.1"])
def test_a_wheel_vendors_itself_and_each_mpmath_can_go_along(sources, version, tmp_path):
    python = installed(sources["wheel"], tmp_path) / "python"
    run(python, "-m", "stats_core.vendor", "app/stats", "F", cwd=tmp_path)
    run(sys.executable, "-m", "pip", "install", "-t", "lib", f"mpmath=={version}", cwd=tmp_path)
    carry_mpmath(tmp_path / "lib" / "mpmath", tmp_path / "app" / "stats")
    program = "from app.stats import F; print(F(2, 2).precise(20).sf(2))"
    assert run(python, "-S", "-c", program, cwd=tmp_path) == "0.33333333333333333333\n"
    assert (tmp_path / "app/stats/LICENSE").read_bytes() == (ROOT / "LICENSE").read_bytes()


def test_a_wheel_stands_in_for_scipy(sources, tmp_path):
    program = """
try:
    from scipy import stats
except ImportError:
    from stats_core.compat import scipy_stats as stats
print(stats.__name__, stats.mannwhitneyu([1, 2, 3], [4, 5, 6]).pvalue)
"""
    printed = run(installed(sources["wheel"], tmp_path) / "python", "-c", program, cwd=tmp_path)
    assert printed == "stats_core.compat.scipy_stats 0.1\n"


def test_a_users_code_type_checks(sources, tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "user.py").write_text("""
import dataclasses
from decimal import Decimal
import stats_core as sc

data = {"a": [1.0, 2.0], "b": [3.0, 5.0]}
h: float = sc.kruskal_wallis(data).h
letters: str = sc.compare(sc.Groups(data)).posthoc.letters()["a"]
exact: Decimal = sc.F(2, 27).precise(50).sf(Decimal("10.4"))
total: sc.Summary = sc.Summary.of(range(3)) + sc.Summary(2, 1, 1)
fields = dataclasses.asdict(sc.welch_t_test([1, 2], [3, 5]))
# Under --strict each of these comments is itself an error, unless the line is one.
sc.kruskal_walis(data)  # type: ignore[attr-defined]
sc.dunn(data, adjust="holms")  # type: ignore[arg-type]
sc.fisher_anova(data).pvalue = 0.0  # type: ignore[misc]
text: str = sc.Normal().sf(1)  # type: ignore[assignment]
""")
    python = installed(sources["wheel"], tmp_path) / "python"
    output = run(
        sys.executable,
        "-m",
        "mypy",
        "--strict",
        "--python-executable",
        python,
        "user.py",
        cwd=tmp_path,
    )
    assert output.startswith("Success")
