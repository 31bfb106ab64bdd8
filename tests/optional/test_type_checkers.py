"""A vendored copy brings no type or lint error to a host that has no settings for it."""

import subprocess
import sys

import pytest

from stats_core import vendor

pytest.importorskip("mypy")
pytest.importorskip("pyright")


@pytest.mark.parametrize("checker", [["mypy", "--strict"], ["pyright"]], ids=["mypy", "pyright"])
@pytest.mark.parametrize("form", ["stats", "stats.py"])
def test_a_copy_and_its_host_pass(checker, form, tmp_path):
    assert vendor.main([str(tmp_path / "host" / form), "welch_t_test", "compare", "norm"]) == 0
    (tmp_path / "host" / "__init__.py").write_text(
        "from .stats import welch_t_test\n\nlow: float = welch_t_test([1, 2], [3, "
        "5]).interval.low\n"
    )
    command = [sys.executable, "-m", *checker, "host"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("names", [[], ["scipy_stats"], ["welch_t_test"], ["StudentT"]])
def test_one_file_passes_ruffs_default_rules(names, tmp_path):
    pytest.importorskip("ruff")
    vendor.main([str(tmp_path / "stats.py"), *names])
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "stats.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("names", [[], ["wilson_interval"], ["welch_t_test"], ["mann_whitney"]])
def test_a_plain_file_needs_no_rule_turned_off_and_survives_formatting(names, tmp_path):
    pytest.importorskip("ruff")
    arguments = ["--plain", str(tmp_path / "stats.py"), *names]
    vendor.main(arguments)
    for tool in ("ruff check --isolated", "mypy --strict", "ruff format --isolated"):
        command = [sys.executable, "-m", *tool.split(), "stats.py"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout
    assert "1 file reformatted" in done.stdout
    assert vendor.main(arguments) == 0
