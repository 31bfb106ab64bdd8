"""The frame and the style of a report in HTML."""

from __future__ import annotations

from ..results.rendering import TABLE_WIDTHS, escaped

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark;
        --ink: #1c2430; --paper: #fff; --rule: #dde2e8; --aside: #4d5866; }}
@media (prefers-color-scheme: dark) {{
  :root {{ --ink: #e6eaf0; --paper: #11161d; --rule: #2b3440; --aside: #a5b0bf; }}
}}
body {{ font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }}
h3 {{ margin: 2rem 0 0.5rem; }}
h1 {{ font-size: 1.6rem; line-height: 1.25; overflow-wrap: anywhere; }}
.table {{ overflow-x: auto; margin: 0.75rem 0; }}
table {{ border-collapse: collapse; font-size: 0.875rem; font-variant-numeric: tabular-nums; }}
th, td {{ padding: 0.3rem 0.5rem; border-bottom: 1px solid var(--rule); }}
th {{ border-bottom-color: var(--ink); }}
td {{ white-space: nowrap; }}
td.words, th {{ white-space: normal; overflow-wrap: anywhere; }}
.whole td.words, .whole th {{ overflow-wrap: normal; }}
pre {{ white-space: pre-wrap; overflow-wrap: anywhere; }}
svg {{ width: 100%; height: auto; }}
.narrow {{ display: none; max-width: 30rem; }}
@media screen and (max-width: 50rem) {{ .narrow {{ display: block; }} .wide {{ display: none; }} }}
.verdict {{ font-size: 1.15rem; border-left: 4px solid var(--ink);
           padding: 0.3rem 0 0.3rem 0.8rem; }}
.note {{ color: var(--aside); font-size: 0.9rem; }}
/* A table that would not fit becomes a list of cards, with each number beside its heading. */
{cards}
@media (max-width: 40rem) {{ body {{ padding: 0 0.6rem; margin: 1rem auto; }} }}
</style>
</head>
<body>
<h1>{title}</h1>
{body}
</body>
</html>
"""


def html_document(title: str, body: str) -> str:
    return _PAGE.format(title=escaped(title), body=body, cards=_card_rules())


def _card_rules() -> str:
    """A character takes about half a rem, and the margins of the page take 2."""
    on_narrow_screens = (
        f"@media (max-width: {0.5 * most + 2:.0f}rem) {{ {_cards(f'fits-{most}')} }}"
        for most in TABLE_WIDTHS
    )
    # On a wide screen, a table that is wider still scrolls sideways.
    return "\n".join([f"@media (max-width: 56rem) {{ {_cards('scrolls')} }}", *on_narrow_screens])


def _cards(size: str) -> str:
    rules = {
        "thead": "display: none",
        "tr": "display: flex; flex-wrap: wrap; gap: 0 1rem; padding: 0.4rem 0; "
        "border-bottom: 1px solid var(--rule)",
        "td": "border: 0; padding: 0; white-space: normal; overflow-wrap: anywhere",
        "td:empty": "display: none",
        "td:first-child": "flex-basis: 100%; font-weight: 600; text-align: left !important",
        "td::before": 'content: attr(data-label) " "; color: var(--aside); font-weight: 400',
    }
    return " ".join(f"table.{size} {selector} {{ {rule}; }}" for selector, rule in rules.items())
