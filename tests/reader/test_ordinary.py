from collections import Counter

from ordinary_tables import LAYOUTS, SCALES, outcomes


def test_ordinary_tables_lose_nothing_and_seldom_draw_a_question():
    found = sum((outcomes(scale, layout, 30) for scale in SCALES for layout in LAYOUTS), Counter())
    assert found["lost"] == 0
    assert found["asked"] < 0.01 * found["whole"]
