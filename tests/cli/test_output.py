import errno
import io
import os
import re
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stats_core.cli import main
from stats_core.cli import output as outputs

pytestmark = pytest.mark.skipif(sys.platform == "emscripten", reason="needs links and descriptors")
DATA = "a,b\n1,4\n2,6\n4,9\n3,7\n"


def can_link():
    """Windows needs a privilege for it, and Wine only pretends."""
    with tempfile.TemporaryDirectory() as folder, suppress(OSError):
        os.symlink(folder, link := os.path.join(folder, "link"))
        return os.path.islink(link)
    return False


needs_links = pytest.mark.skipif(not can_link(), reason="needs symbolic links")
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX paths and permissions")


@pytest.fixture
def data(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data.csv").write_text(DATA)
    yield tmp_path / "data.csv"
    assert (tmp_path / "data.csv").read_text() == DATA


@pytest.mark.parametrize("link", ["link", pytest.param("symlink", marks=needs_links)])
def test_no_name_of_an_input_is_written_to(data, link):
    getattr(os, link)(data, "other")
    (data.parent / "more.csv").write_text("1\n2\n")
    assert main(["data.csv", "--html", "other"]) == 2
    assert main(["more.csv", "data.csv", "--svg", "other"]) == 2
    assert main(["more.csv", "--html", "data.csv", "--svg", "other"]) == 2


def test_nor_is_a_file_behind_a_redirection(data, monkeypatch):
    with data.open() as reading, data.open("a") as appending:
        monkeypatch.setattr(sys, "stdin", reading)
        assert main(["-", "--html", "data.csv"]) == 2
        monkeypatch.setattr(sys, "stdout", appending)
        assert main(["data.csv"]) == 2


@needs_links
def test_a_loop_of_links(data, capsys):
    os.symlink("loop", "loop")
    assert main(["loop"]) == main(["data.csv", "--html", "loop"]) == 1
    assert "loop: " in capsys.readouterr().err


def test_a_failure_leaves_the_old_file_whole(data, monkeypatch):
    def fail_halfway(path, text):
        with open(path, "w") as file:
            file.write(text[:9])
        raise OSError(errno.ENOSPC, "No space left")

    (data.parent / "old.html").write_text("<html>")
    monkeypatch.setattr(outputs, "_write", fail_halfway)
    assert main(["data.csv", "--html", "old.html"]) == 1
    assert (data.parent / "old.html").read_text() == "<html>"
    assert sorted(os.listdir()) == ["data.csv", "old.html"]


@needs_posix
def test_a_link_and_the_permissions_stay(data):
    page = data.parent / "page.html"
    page.touch(0o600)
    os.symlink(page, "link.html")
    assert main(["data.csv", "--html", "link.html", "--svg", os.devnull]) == 0
    assert (page.stat().st_mode & 0o777, page.read_text()[:9]) == (0o600, "<!DOCTYPE")


def test_a_closed_pipe_as_windows_reports_it(data):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with Closed(open("pipe", "wb")) as stream:
        outputs.write(stream, "text")
        assert os.path.samestat(os.fstat(stream.fileno()), os.stat(os.devnull))


@needs_posix
def test_no_path_of_links_dots_and_missing_folders_reaches_the_input(data):
    os.makedirs("real/deep")
    for name, points_to in {"here": ".", "down": "real/deep", "broken": "gone/.."}.items():
        os.symlink(points_to, name)
    for name, points_to in {"soft": "data.csv", "indirect": "gone/../data.csv"}.items():
        os.symlink(points_to, name)
    steps = ["real/..", "gone/..", "here", "down/../..", "broken", ".", "data.csv/..", "soft/.."]

    @given(
        st.lists(st.sampled_from(steps), max_size=4),
        st.sampled_from(["data.csv", "soft", "indirect", "data.csv/", "data.csv/."]),
        st.sampled_from(["--html", "--svg"]),
    )
    def check(folders, name, flag):
        assert main(["data.csv", flag, "/".join([*folders, name])]) == 2
        assert data.read_text() == DATA

    check()


def test_standard_input_is_an_input_even_if_it_is_not_read(data, monkeypatch):
    (data.parent / "more.csv").write_text(DATA)
    with data.open() as reading:
        monkeypatch.setattr(sys, "stdin", reading)
        assert main(["more.csv", "--html", "gone/../data.csv"]) == 2


@needs_posix
@pytest.mark.parametrize(
    ("target", "status"), [("/dev/stderr", 0), ("/dev/fd/2", 0), ("/dev/fd/{}", 0), ("log", 2)]
)
def test_a_log_keeps_its_lines(data, target, status):
    log = data.parent / "log"
    log.write_text("earlier\n")
    with log.open("a") as appending:
        number = appending.fileno()
        command = [sys.executable, "-m", "stats_core", "data.csv", "--svg", target.format(number)]
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=appending, pass_fds=[number])
    assert done.returncode == status
    assert log.read_text("utf-8").startswith("earlier\nstats-core" if status else "earlier\n<svg")


@pytest.mark.parametrize(("flag", "ends"), [("--html", "<!D>"), ("--svg", "<sv>")])
def test_a_dash_prints_the_document_alone(data, capsys, flag, ends):
    assert main(["data.csv", flag, "-"]) == 0
    printed = capsys.readouterr().out.strip()
    assert (printed[:3] + printed[-1], os.listdir()) == (ends, ["data.csv"])
    assert main(["data.csv", flag, "-", "--json"]) == 2


@pytest.mark.parametrize("flag", ["--html", "--svg"])
@pytest.mark.parametrize(
    ("held", "is_replaced"),
    [
        ("1\n2\n4\n", False),
        ('<?xml version="1.0"?>\n<results><html/></results>', False),
        ("tag,n\n<svg >,4\n", False),
        ("", True),
        ("\ufeff<!DOCTYPE html>\n<title>old</title>", True),
        ('<?xml version="1.0"?>\n<!-- old -->\n<svg width="1"/>', True),
    ],
)
def test_only_an_empty_file_or_an_earlier_report_is_replaced(
    command, tmp_path, flag, held, is_replaced
):
    files = {"a.txt": held, "b.txt": "3\n5\n6\n", "c.txt": "7\n8\n12\n"}
    status, _, errors = command(f"{flag} a.txt b.txt c.txt", files)
    assert ((tmp_path / "a.txt").read_text(encoding="utf-8") != held) == is_replaced
    assert (status, "would be lost" in errors) == ((0, False) if is_replaced else (2, True))


def test_work_that_reports_no_progress_shows_its_seconds_on_a_terminal(monkeypatch):
    has_shown = threading.Event()

    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            has_shown.set()

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with outputs.progress_line("Fitting"):
        assert has_shown.wait(60)
    _, first, *_, wiped, rest = terminal.getvalue().split("\r")
    assert re.fullmatch(r"Fitting: \(\d+ s\)", first)
    assert (wiped.strip(), rest) == ("", "")
