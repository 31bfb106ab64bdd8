"""In a real browser, no text of a page or its figure overlaps another or is cut off."""

import shutil

import pytest

import stats_core as sc

from pictured import PICTURED

playwright = pytest.importorskip("playwright.sync_api")
FAULTS = """() => {
  const shown = [...document.querySelectorAll("svg")].filter(svg => svg.checkVisibility());
  const [svg] = shown, frame = svg.getBoundingClientRect();
  const faults = shown.length == 1 ? [] : ["two figures"];
  const page = document.querySelector(".stats-core").getBoundingClientRect();
  if (innerWidth >= 900 && frame.width < page.width - 1) faults.push("the figure is narrow");
  const texts = [...svg.querySelectorAll("text")]
    .map(text => [text.textContent, text.getBoundingClientRect()]);
  const shared = (a, b, from, to) => Math.min(a[to], b[to]) - Math.max(a[from], b[from]);
  texts.forEach(([text, box], i) => {
    if (shared(box, frame, "left", "right") < box.width - 1) faults.push(`cut off: ${text}`);
    if (box.bottom > frame.bottom + 1) faults.push(`cut off: ${text}`);
    for (const [other, next] of texts.slice(i + 1)) {
      const tall = shared(box, next, "top", "bottom") > 0.3 * Math.min(box.height, next.height);
      if (tall && shared(box, next, "left", "right") > 0) faults.push(`${text} overlaps ${other}`);
    }
  });
  const scale = frame.width / svg.viewBox.baseVal.width;
  for (const text of svg.querySelectorAll("text")) {
    const size = scale * parseFloat(getComputedStyle(text).fontSize);
    if (size < 11) faults.push(`too small to read: ${text.textContent}`);
  }
  for (const cell of document.querySelectorAll("table:not(.whole) :is(td, th)")) {
    const isCut = cell.scrollWidth > cell.clientWidth + 1;
    if (isCut || cell.getBoundingClientRect().right > innerWidth) {
      faults.push(`cut off: ${cell.textContent}`);
    }
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
  return faults;
}"""


@pytest.fixture(scope="module")
def page():
    program = shutil.which("chromium") or pytest.skip("needs chromium")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=program)
        yield browser.new_page()
        browser.close()


@pytest.mark.parametrize("case", PICTURED)
def test_nothing_overlaps_or_is_cut_off(page, case):
    page.set_content(PICTURED[case]().to_html())
    for width in (360, 700, 750, 801, 900, 1400):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate(FAULTS) == []


def test_the_picture_follows_the_page_into_the_dark(page):
    page.set_content(PICTURED["values-2-short"]().to_html())
    colours = """() => [
      ["body", "backgroundColor"], ["svg rect", "fill"], ["body", "color"], ["svg text", "fill"]
    ].map(([part, property]) => getComputedStyle(document.querySelector(part))[property])"""
    seen = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        paper, picture, ink, text = page.evaluate(colours)
        assert (picture, text.replace("currentcolor", ink)) == (paper, ink)
        seen.add(paper)
    assert len(seen) == 2


def test_the_gate_stays_a_table_on_a_small_desktop(page):
    runs = {"old": [1e6 + i for i in range(10)], "new": [1.03e6 + 3e3 * i for i in range(10)]}
    names = ["BenchmarkEncodeLargeDocument/indented-16", "Parse-16"]
    page.set_content(sc.compare_changes(dict.fromkeys(names, runs), fail_above=0.04).to_html())
    for width, is_table in ((380, False), (900, True)):
        page.set_viewport_size({"width": width, "height": 800})
        assert page.locator("thead").is_visible() == is_table
