import gc
import os
import shlex
import sys

import pytest
from hypothesis import HealthCheck, settings

import stats_core as sc

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "hunt", settings.get_profile("quick"), derandomize=False, max_examples=1500
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_collection_finish():
    """Spare the garbage collector from scanning ten thousand tests, again and again."""
    if hasattr(gc, "set_threshold"):  # PyPy has another collector
        gc.set_threshold(50_000)


@pytest.fixture(autouse=True, scope="session")
def new_processes_share_their_bytecode(tmp_path_factory):
    """Where bytecode is not to be written, each would compile the whole library anew."""
    with pytest.MonkeyPatch.context() as patch:
        if os.environ.get("PYTHONDONTWRITEBYTECODE"):
            patch.delenv("PYTHONDONTWRITEBYTECODE")
            patch.setenv("PYTHONPYCACHEPREFIX", str(tmp_path_factory.mktemp("bytecode")))
        yield


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Run the command in a folder that holds these files. Return its status, output and errors."""
    from stats_core.cli import main

    monkeypatch.chdir(tmp_path)

    def run(line, files=None):
        for name, contents in (files or {}).items():
            (tmp_path / name).write_text(contents, encoding="utf-8")
        status = main(shlex.split(line) if isinstance(line, str) else line)
        return (status, *capsys.readouterr())

    return run


@pytest.fixture(autouse=os.name == "nt")
def posix_quoting(monkeypatch):
    """The tests split suggested commands as a POSIX shell does.

    One test asks for Windows' quotes.
    """
    suggestions = pytest.importorskip("stats_core.cli.suggestions")
    monkeypatch.setitem(suggestions.command_line.__kwdefaults__, "for_windows", False)


@pytest.fixture(autouse=True, scope="session")
def notes_keep_their_parts():
    """Fail where a note goes into an f-string, after which the command could not respell it."""
    if not hasattr(sc, "__path__"):  # a copy in one file has no folders
        return
    from stats_core import advice

    def formatted(part, _):
        folder = sys._getframe(1).f_globals["__name__"].removeprefix("stats_core.").split(".")[0]
        names_something = not all(isinstance(p, str) for p in advice.Note(part).parts)
        assert not (names_something and folder in ("analysis", "data", "procedures", "reader"))
        return str(part)

    for kind in (advice.Note, advice.Option, advice.Advice):
        kind.__format__ = formatted
