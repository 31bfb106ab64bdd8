"""The manual is whole. Its examples run as doctests."""

import re

import pytest

import stats_core as sc
from stats_core.cli.arguments import parser
from stats_core.compat import scipy_stats

from support import ROOT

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
                *(re.sub(r"[^\w -]", "", own).replace(" ", "-") for own in headings),
            )
