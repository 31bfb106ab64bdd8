"""Run the test suite on every supported interpreter found here, and say which were not.

Each gets a fresh environment in a temporary folder, and runs the tests that the sdist holds. Name
some to run only those: `python tools/interpreters.py 3.9 pypy`. A CPython that is not installed
comes from conda-forge, if micromamba is on the path.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# The two series of mpmath alternate, so that each meets old and new interpreters.
MPMATH = {"3.9": "1.3", "3.10": "1.4", "3.11": "1.3", "3.12": "1.3", "3.13": "1.4"}
MPMATH.update({"3.14": "1.4"}, pypy="1.3", pyodide="1.4")
PYTEST = ["-p", "no:cacheprovider"]
# Later releases of hypothesis have compiled parts, which Pyodide cannot load.
PURE_HYPOTHESIS = "hypothesis<6.142"
IN_PYODIDE = """
const [root, packages, ...options] = process.argv.slice(2);
require("pyodide").loadPyodide().then((pyodide) => {
  pyodide.mountNodeFS("/project", root);
  pyodide.mountNodeFS("/packages", packages);
  process.exitCode = pyodide.runPython(`
import os, sys
sys.dont_write_bytecode = True
sys.path[:0] = ["/project", "/packages"]
os.chdir("/project")
import pytest
int(pytest.main(${JSON.stringify(options)}))`);
});
"""


def succeeds(*command: object, cwd: Path = ROOT) -> bool:
    return subprocess.run(list(map(str, command)), cwd=cwd).returncode == 0


def candidates(name: str) -> Iterator[str]:
    program = "pypy3" if name == "pypy" else f"python{name}"
    yield from filter(None, [shutil.which(program)])
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    yield from map(str, pyenv.glob(f"versions/*/bin/{program}"))


def find(name: str, folder: Path) -> str | None:
    """Return a program that runs. A shim of pyenv may exist and still refuse to."""
    if name == "pyodide":
        return shutil.which("npm") and shutil.which("node")
    for program in candidates(name):
        if subprocess.run([program, "-c", "import ensurepip"], capture_output=True).returncode == 0:
            return program
    create = "micromamba", "create", "-qy", "-p", folder / "conda", "-c", "conda-forge"
    if name != "pypy" and shutil.which("micromamba") and succeeds(*create, f"python={name}"):
        return str(folder / "conda" / "bin" / "python")
    return None


def unpacked_sdist(folder: Path) -> Path:
    build = sys.executable, "-m", "build", "--sdist", "--outdir", folder, ROOT
    subprocess.run(list(map(str, build)), check=True, stdout=subprocess.DEVNULL)
    (archive,) = folder.glob("*.tar.gz")
    shutil.unpack_archive(archive, folder)
    return folder / archive.name.removesuffix(".tar.gz")


def passes(name: str, program: str, folder: Path, source: Path) -> bool:
    requirements = [f"mpmath=={MPMATH[name]}.*", "pytest", PURE_HYPOTHESIS]
    if name == "pyodide":
        (folder / "run.cjs").write_text(IN_PYODIDE)
        options = [*PYTEST, "--capture=sys", "-p", "no:faulthandler"]
        options.append("--ignore=docs/large-data.md")  # npm's Pyodide has no sqlite3
        return (
            succeeds("npm", "install", "--silent", "--prefix", folder, "pyodide@0.29", cwd=folder)
            and succeeds(
                sys.executable, "-m", "pip", "install", "-q", "-t", folder / "lib", *requirements
            )
            and succeeds(program, "run.cjs", source, folder / "lib", *options, cwd=folder)
        )
    python = folder / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    return (
        succeeds(program, "-m", "venv", folder / "env")
        and succeeds(python, "-m", "pip", "install", "-q", source, *requirements, "pytest-xdist")
        and succeeds(python, "-m", "pytest", *PYTEST, "-n", "auto", cwd=source)
        and one_file_by(python, folder, source) == one_file_by(sys.executable, folder, source)
    )


def one_file_by(python: object, folder: Path, source: Path) -> bytes:
    """Every interpreter must vendor the same bytes."""
    dest = folder / "whole.py"
    subprocess.run([str(python), "-m", "stats_core.vendor", dest], cwd=source, check=True)
    return dest.read_bytes()


def outcome_on(name: str) -> str:
    with tempfile.TemporaryDirectory() as path:
        folder = Path(path)
        program = find(name, folder)
        if program is None:
            return "skipped: not found"
        return "passed" if passes(name, program, folder, unpacked_sdist(folder)) else "FAILED"


def main(names: list[str]) -> int:
    if not set(names) <= set(MPMATH):
        raise SystemExit(f"Choose among {', '.join(MPMATH)}.")
    outcomes = {}
    for name in names or MPMATH:
        print(f"== {name}", flush=True)
        outcomes[name] = outcome_on(name)
    for name, outcome in outcomes.items():
        print(f"{name} with mpmath {MPMATH[name]}: {outcome}")
    # An interpreter that was asked for by name must not be skipped.
    return any(o == "FAILED" or (bool(names) and o != "passed") for o in outcomes.values())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
