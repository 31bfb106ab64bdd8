from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stats_core as sc

cmarkgfm = pytest.importorskip("cmarkgfm")  # the renderer that GitHub uses
PIECES = [*"|`*_[]()<>&\\~!$#@:a1 ", "http://a.bc", "www.a.bc", "a@b.cd", "<b>", "&lt;", "---"]


@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=8).map("".join).filter(str.strip))
def test_github_shows_a_label_as_it_is(label):
    markdown = sc.compare({label: [1, 2, 4], "other": [7, 9, 12]}).to_markdown()
    page = ElementTree.fromstring(
        f"<div>{cmarkgfm.github_flavored_markdown_to_html(markdown)}</div>"
    )
    assert {element.tag for element in page.iter()} <= {
        "div",
        "p",
        "strong",
        "h3",
        "table",
        "thead",
        "tbody",
        "tr",
        "th",
        "td",
        "ul",
        "li",
    }
    assert len(list(page.iter("strong"))) == 1  # the verdict
    assert next(page.iter("td")).text.replace("\u200b", "") == label.strip()
