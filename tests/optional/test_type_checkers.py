"""A vendored copy brings no type or lint error to a host that has no settings for it."""

import subprocess
import sys

import pytest

from stats_core import plain, vendor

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


def test_plain_files_need_no_rule_turned_off_on_any_python(tmp_path):
    pytest.importorskip("ruff")
    vendor.main(["--plain", str(tmp_path / "everything.py")])
    for name in filter(str.islower, plain.__all__):
        vendor.main(["--plain", str(tmp_path / f"only_{name}.py"), name])
    tools = ["mypy --strict", "ruff format --isolated --check"]
    for minor in range(9, 15):
        check = f"ruff check --isolated --target-version py3{minor}"
        tools += [check, f"{check} --select E,F,W,B,SIM,I"]
    for tool in tools:
        command = [sys.executable, "-m", *tool.split(), "."]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout


def test_a_plain_file_survives_formatting(tmp_path):
    pytest.importorskip("ruff")
    arguments = ["--plain", str(tmp_path / "stats.py")]
    vendor.main(arguments)
    command = [sys.executable, "-m", "ruff", "format", "--isolated", "--line-length", "60", "."]
    assert "1 file reformatted" in subprocess.check_output(command, cwd=tmp_path, text=True)
    assert vendor.main(arguments) == 0
