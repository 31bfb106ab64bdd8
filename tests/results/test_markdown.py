import re

import pytest

import stats_core as sc

from support import UNEVEN, single_results


def test_a_result_becomes_a_heading_tables_and_notes():
    assert sc.welch_anova([[1, 2, 3, None], [4, 6, 8]]).to_markdown() == (
        "### Welch's ANOVA\n\n"
        "| F | df | p | n |\n| --: | --: | --: | --: |\n"
        "| 9.6 | 1, 2.94 | 0.055 | 6 |\n\n"
        "- Note: Dropped 1 row with a missing value.\n"
    )


def test_every_table_is_rectangular():
    for result in single_results():
        for table in re.findall(r"(?m)(?:^\|.*\n)+", result.to_markdown()):
            assert len({row.count("|") for row in table.splitlines()}) == 1


@pytest.mark.parametrize(
    ("label", "written"),
    [
        ("a|b", r"a\|b"),
        ("`x` *y*", r"\`x\` \*y\*"),
        ("[a](b)", r"\[a\](b)"),
        ("<b>&amp;", "&lt;b&gt;&amp;amp;"),
        ("@ann #12 :cat:", r"@&#8203;ann \#&#8203;12 :&#8203;cat:"),
        ("_a_ body_mass", r"\_a\_ body_mass"),
        ("two\nlines", r"two\\nlines"),
    ],
)
def test_a_label_stays_text(label, written):
    assert (
        f"| {written} − b |" in sc.tukey_hsd({label: UNEVEN["A"], "b": UNEVEN["B"]}).to_markdown()
    )


def test_right_to_left_labels_keep_their_sides_of_the_minus():
    table = sc.tukey_hsd({"אב": UNEVEN["A"], "גד": UNEVEN["B"]})
    assert "אב&#8206; − &#8206;גד" in table.to_markdown()
    assert "אב&#8206; − &#8206;גד" in table._repr_html_()
