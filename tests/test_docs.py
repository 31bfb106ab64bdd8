"""The manual is whole. Its examples run as doctests."""

import doctest
import random
import re
import shlex
import shutil
import subprocess
import sys
from itertools import product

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
    [
        recipe
        for page in ("tutorial.md", "recipes.md")
        for recipe in re.findall(r"(?s)```console\n(.*?)```", PAGES[ROOT / "docs" / page])
    ],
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


def choices():
    """Yield the flags and the text of each cell of the table of designs against outcomes."""
    table = PAGES[ROOT / "docs" / "choosing.md"].split("choices -->")[1]
    (_, *outcomes), _, *rows = (line.split("|")[1:-1] for line in table.splitlines()[1:-1])
    for design, *cells in rows:
        for outcome, cell in zip(outcomes, cells):
            yield " ".join(re.findall("`(.*?)`", design + outcome)), cell.strip()


def study(flags):
    """Return three arms, in a design and with an outcome that fit these flags."""
    generator = random.Random(1)
    lines = ["arm,y,id,week,site,sex,seed,before,litter,passage,plot,died"]
    weeks, is_crossover = range(2 if "week" in flags else 1), "--subject" in flags
    for arm, case, week in product("abc", range(24), weeks):
        words = ["red", "green", "blue"] if "proportions" in flags else ["yes", "no"]
        has_words = "proportions" in flags or "--success" in flags
        y = generator.choice(words) if has_words else generator.lognormvariate(2, 0.3)
        subject = case if is_crossover and len(weeks) == 1 else f"{arm}{case}"
        nested = f"{arm}{case // 4}"
        row = [arm, y, subject, week, case % 3, case % 2, case % 2, case % 7, nested, case // 2]
        lines.append(",".join(map(str, [*row, nested, int(case % 5 > 0)])))
    return "\n".join(lines)


@pytest.mark.parametrize(("flags", "cell"), list(choices()))
def test_the_table_of_choices_says_what_the_command_runs(flags, cell, command):
    line = f"study.csv --group arm --value y {flags} --paper"
    status, output, errors = command(line, {"study.csv": study(flags)})
    assert (status == 0) == (cell != "none"), errors
    if cell != "none":
        function = getattr(sc, re.findall("`(.*?)`", cell)[0])
        assert any(work in " ".join(output.split()) for work in references_of(function))
