"""A frozen program holds the modules that are loaded lazily. This takes a few minutes."""

import subprocess
import sys

import pytest

import stats_core as sc

from support import ROOT

pytest.importorskip("nuitka")

PROGRAM = """
import stats_core as sc
print(len([getattr(sc, name) for name in sc.__all__]))
print(round(sc.kruskal_wallis([[1, 2], [3, 4], [5, 6]], method="exact").pvalue * 15))
"""


def test_a_nuitka_build_finds_every_public_name(tmp_path):
    (tmp_path / "app.py").write_text(PROGRAM)
    (tmp_path / "stats_core").symlink_to(ROOT / "stats_core")
    options = "--standalone", "--lto=no", "--nofollow-import-to=mpmath"
    subprocess.run([sys.executable, "-m", "nuitka", *options, "app.py"], cwd=tmp_path, check=True)
    (tmp_path / "stats_core").unlink()
    (program,) = tmp_path.glob("app.dist/app.[be]*")
    assert subprocess.check_output([program]).split() == [b"%d" % len(sc.__all__), b"1"]
