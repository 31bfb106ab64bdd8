"""The manual is whole. Its examples run as doctests."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys

import pytest

import stats_core as sc
from stats_core._public import VERSION
from stats_core.cli.arguments import parser
from stats_core.compat import scipy_stats
from stats_core.results.references import references_of

from support import FUNCTIONS, ROOT, needs_processes

PAGES = {
    path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *ROOT.glob("docs/*.md"))
}


@pytest.mark.parametrize(
    ("names", "pages"),
    [
        (sc.__all__, ["reference"]),
        (scipy_stats.__all__, ["migrating"]),
        (re.findall(r"--\w[\w-]+", parser().format_help()), ["command-line", "reading"]),
    ],
)
def test_every_public_name_is_listed(names, pages):
    words = {
        word
        for page in pages
        for word in re.findall(r"[\w-]+", PAGES[ROOT / "docs" / f"{page}.md"])
    }
    assert set(names) <= words


def test_every_link_leads_to_a_page_and_a_heading():
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8").lower())
            assert anchor in (
                "",
                *(re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in headings),
            )


def test_the_methods_page_lists_the_works_that_the_functions_cite():
    listed = re.findall(
        r"(?m)^- (.*?) `", PAGES[ROOT / "docs" / "methods.md"].partition("## References")[2]
    )
    assert set(listed) == {work for name in FUNCTIONS for work in references_of(getattr(sc, name))}


def test_the_version_is_the_same_everywhere():
    assert sc.__version__ == VERSION
    assert f"\nversion: {VERSION}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")


@needs_processes
@pytest.mark.parametrize(
    "recipe",
    re.findall(r"(?s)```console\n(.*?)```", PAGES[ROOT / "docs" / "recipes.md"]),
    ids=lambda text: text.split()[2],
)
def test_a_recipe_prints_what_the_page_shows(recipe, tmp_path):
    folder = shutil.copytree(ROOT / "docs" / "examples", tmp_path / "examples")
    for line, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", recipe):
        program, *arguments = shlex.split(line)
        command = [
            sys.executable,
            "-X",
            "utf8",
            *(["-m", "stats_core"] if program == "stats-core" else []),
        ]
        done = subprocess.run(
            [*command, *arguments], cwd=folder, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == (3 if "REGRESSION" in shown else 0), done.stderr
        assert doctest.OutputChecker().check_output(shown, done.stdout, doctest.ELLIPSIS), (
            done.stdout
        )
