"""The report on two factors, and the warning when a second factor is ignored."""

import json
import pickle
import random

import pytest

import stats_core as sc

from support import CELLS, assert_sound, close, offered_commands

CROSSING = {**CELLS, ("high", "M"): [9, 7, 12, 8]}


def as_csv(cells):
    return {
        "t.csv": "dose,sex,gain\n"
        + "".join(f"{dose},{sex},{v}\n" for (dose, sex), values in cells.items() for v in values)
    }


@pytest.mark.parametrize(("method", "interaction"), [("two-way", True), ("blocks", False)])
@pytest.mark.parametrize("control", [None, "low"])
def test_a_report_is_its_parts(method, interaction, control):
    report = sc.compare(CELLS, method=method, control=control)
    assert report.omnibus == sc.two_way_anova(CELLS, interaction=interaction)
    assert report.posthoc == sc.pairwise_marginal_means(
        CELLS, interaction=interaction, control=control
    )
    assert list(report.letters) == ([] if control else ["low", "mid", "high"])
    assert [(cell.label, cell.n) for cell in report.summaries] == [
        (cell, len(CELLS[cell])) for cell in CELLS
    ]
    assert pickle.loads(pickle.dumps(report)) == report
    assert ("Cell means" in report.to_svg(), "Adjusted means" in report.to_svg()) == (
        interaction,
        not interaction,
    )
    assert_sound(report)


@pytest.mark.parametrize(("flag", "interaction"), [("--factor", True), ("--block", False)])
def test_the_command_names_the_factors(command, flag, interaction):
    _, text, _ = command(f"t.csv --group dose --value gain {flag} sex --json", as_csv(CELLS))
    omnibus = json.loads(text)["omnibus"]
    assert [term["name"] for term in omnibus["terms"]] == ["dose", "sex", "dose × sex"][
        : 2 + interaction
    ]
    assert omnibus["pvalue"] == close(sc.two_way_anova(CELLS, interaction=interaction).pvalue)


def test_a_significant_interaction_comes_first_and_offers_by(command):
    _, text, _ = command("t.csv --group dose --value gain --factor sex", as_csv(CROSSING))
    assert text.index("The effect of dose depends on sex") < text.index("Adjusting for sex")
    assert "At sex = F, " in text
    assert " ".join(text.split()).count("of the 3 pairs") == 2  # at each level, and not overall
    report = sc.compare(CROSSING, method="two-way")
    assert report.to_markdown().split("**")[1].startswith("The effect of first factor depends")
    assert report.to_paper().startswith("The first factor × second factor interaction")
    (offer,) = offered_commands(text)
    assert list(json.loads(command([*offer, "--json"])[1])["reports"]) == ["F", "M"]
    assert "use compare_many" in sc.compare(CROSSING, method="two-way").notes[0]


def test_ranks_with_a_second_factor_offer_by(command):
    status, _, errors = command(
        "t.csv --group dose --value gain --factor sex --method ranks", as_csv(CELLS)
    )
    assert status == 2
    assert "--subject" in errors
    assert offered_commands(errors)[0][-2:] == ["--by", "sex"]


def test_an_empty_cell_offers_blocks(command):
    status, _, errors = command(
        "t.csv --group dose --value gain --factor sex", as_csv({**CELLS, ("mid", "M"): []})
    )
    assert status == 1
    assert command(offered_commands(errors)[0])[0] == 0


def test_a_reader_remembers_the_two_names():
    rows = [
        {"dose": dose, "sex": sex, "gain": v}
        for (dose, sex), values in CELLS.items()
        for v in values
    ]
    cells = sc.read_groups(rows, group=["dose", "sex"], value="gain")
    assert (
        "The main effect of sex was significant, F(1, 14) = 22.02" in sc.compare(cells).to_paper()
    )
    with pytest.raises(sc.StatsError, match=r"by=.*subject="):
        sc.compare(cells, method="ranks")


def study(effect, level_of):
    generator = random.Random(2)
    effects = [effect * generator.choice([-1, 1]) * (1 + i % 3) for i in range(48)]
    effects[:2] = -effect, effect
    rows = [
        f"{'ab'[i % 2]},u{level_of(i)},{effects[level_of(i)] + generator.gauss(9, 1):.2f}\n"
        for i in range(48)
    ]
    return {"t.csv": "arm,unit,y\n" + "".join(rows)}


@pytest.mark.parametrize(
    ("level_of", "flag"), [(lambda i: i // 24, "--block"), (lambda i: i % 12, "--average-by")]
)
def test_an_ignored_column_that_matters_draws_commands_that_work(command, level_of, flag):
    _, text, _ = command("t.csv --group arm --value y", study(2, level_of))
    assert "Welch's t test" in text  # it never switches by itself
    offers = offered_commands(text)
    assert offers[0][-2:] == [flag, "unit"]
    assert [command(offer)[0] for offer in offers] == [0] * len(offers)
    assert offered_commands(command("t.csv --group arm --value y", study(0, level_of))[1]) == []


def test_a_second_factor_with_many_levels_gets_a_row_for_each_cell():
    cells = {(arm, site): [site, site + 1 + len(arm)] for arm in ("a", "bb") for site in range(7)}
    assert ">bb / 6<" in sc.compare(cells, method="two-way").to_svg()


def test_unweighted_means_stand_beside_their_own_test():
    """The large cells differ by 1, and the small ones by 1 in the other direction."""
    noise = [-1.5, -0.5, 0.5, 1.5]
    cells = {
        ("a", "F"): [10 + e for e in noise * 10],
        ("b", "F"): [11 + e for e in noise * 10],
        ("a", "M"): [19, 23],
        ("b", "M"): [18.1, 22.1],
    }
    report, of_means = sc.compare(cells, method="two-way"), sc.two_way_anova(cells, ss_type=3)
    assert (report.omnibus.pvalue < 0.002, round(of_means.pvalue, 2)) == (True, 0.94)
    _, verdict, about_means = (" ".join(part.split()) for part in str(report).split("\n\n")[:3])
    assert ("Type II," in verdict, "higher" in verdict) == (True, False)
    assert (
        "do not differ significantly in mean at the 0.05 level (Type III test, p = 0.94)"
        in about_means
    )
    assert "0.05 higher" in about_means
    assert "(Type III) gave F(1, 80) = 0.01, p = .936" in report.to_paper()


def test_with_equal_cells_there_is_one_test():
    cells = {cell: values[:2] for cell, values in CELLS.items()}
    assert "Type III" not in str(sc.compare(cells, method="two-way"))
