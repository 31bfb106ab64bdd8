"""Time a new process that imports a library and runs one Kruskal-Wallis test, and weigh it."""

from __future__ import annotations

import compileall
import importlib.util
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from stats_core.vendor.single_file import plain_text_for, text_for

from harness import ROOT, command_line, duration, markdown, publish, setting, times

DATA = "[1.5, 2, 3, 4, 9], [2, 5, 6, 7, 8], [7, 8, 9, 9.5, 11]"
PROGRAMS = {
    "bare interpreter": "pass",
    "stats_core": f"import stats_core; stats_core.kruskal_wallis([{DATA}]).pvalue",
    "SciPy": f"import scipy.stats; scipy.stats.kruskal({DATA}).pvalue",
}
TWO = "[1, 2, 4], [3, 5, 9]"
# The names to copy, and the first call.
PLAIN_COPIES = {
    "percentile": "percentile([1, 2, 4], 90)",
    "wilson_interval": "wilson_interval(7, 20)",
    "fisher_exact_test": "fisher_exact_test([[3, 1], [1, 3]])",
    "binomial_test": "binomial_test(7, 20)",
    "kruskal_wallis": f"kruskal_wallis([{DATA}])",
    "wilson_interval mcnemar": "mcnemar([1, 1, 0], [0, 1, 0])",
    "mann_whitney": f"mann_whitney({TWO})",
    "welch_t_test": f"welch_t_test({TWO})",
    "": f"welch_t_test({TWO})",
}
FULL_COPIES = {
    "mann_whitney": f"mann_whitney({TWO})",
    "kruskal_wallis": f"kruskal_wallis([{DATA}])",
    "welch_t_test": f"welch_t_test({TWO})",
    "ttest_ind": f"ttest_ind({TWO})",
    "compare": f"compare([{DATA}])",
}
# A child's ru_maxrss starts from its parent's, so each process reads its own peak (Linux).
PEAK = "\nprint([line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0])"


def run(program: str, folder: str) -> tuple[float, float]:
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    peak = subprocess.check_output(
        [sys.executable, "-c", program + PEAK], cwd=folder, env=environment
    )
    return time.perf_counter() - start, int(peak) / 1000


def footprint(package: Path) -> str:
    sources = [path for path in package.rglob("*") if path.suffix in (".py", ".typed")]
    archive = package.parent / "package.zip"
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as zipped:
        for path in sources:
            zipped.write(path, path.relative_to(package.parent))
    size = sum(path.stat().st_size for path in sources)
    zipped_size = archive.stat().st_size
    return f"The folder holds {size / 1000:.0f} kB of source, {zipped_size / 1000:.0f} kB zipped."


def copies() -> str:
    """Without bytecode, as on a first run or from a folder that cannot be written."""
    files = [(names, call, plain_text_for, "--plain") for names, call in PLAIN_COPIES.items()]
    files += [(names, call, text_for, "") for names, call in FULL_COPIES.items()]
    texts = [make(names.split(), "copy.py") for names, _, make, _ in files]
    programs = [
        f"import sys; sys.dont_write_bytecode = True; import copy_{i}; copy_{i}.{call}"
        for i, (_, call, _, _) in enumerate(files)
    ]
    with tempfile.TemporaryDirectory() as folder:
        for i, text in enumerate(texts):
            Path(folder, f"copy_{i}.py").write_bytes(text)
        programs.append(PROGRAMS["SciPy"])
        rounds = [[run(program, folder)[0] for program in programs] for _ in range(16)][1:]
    *ours, theirs = map(statistics.median, zip(*rounds))
    rows = [
        [
            f"`{f'{flag} {names}'.strip()}`",
            f"{len(text.splitlines()):,}",
            duration(seconds),
            times(theirs / seconds),
        ]
        for (names, _, _, flag), text, seconds in zip(files, texts, ours)
    ]
    return markdown(["copied with", "lines", "to its first result", "SciPy ÷ this"], rows)


def main() -> None:
    flags = command_line(__doc__).parse_args()
    publish("embedding.md", "sizes", copies(), flags.write)
    if importlib.util.find_spec("scipy") is None:
        raise SystemExit("Install the bench extra first.")
    with tempfile.TemporaryDirectory() as folder:
        package = Path(shutil.copytree(ROOT / "stats_core", Path(folder, "stats_core")))
        compileall.compile_dir(package, quiet=1)
        # The first round writes whatever bytecode is still missing, and is not counted.
        rounds = [[run(program, folder) for program in PROGRAMS.values()] for _ in range(22)][1:]
        size = footprint(package)
    medians = [list(map(statistics.median, zip(*runs))) for runs in zip(*rounds)]
    rows = [
        [name, duration(seconds), times(medians[-1][0] / seconds), f"{peak:.1f} MB"]
        for name, (seconds, peak) in zip(PROGRAMS, medians)
    ]
    table = markdown(["process", "time", "SciPy ÷ this", "peak memory"], rows)
    publish("embedding.md", "footprint", f"{table}\n\n{size} {setting('scipy')}", flags.write)


if __name__ == "__main__":
    main()
