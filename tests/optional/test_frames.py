"""What pandas leaves out of a crosstab, or adds to a stored frame, changes no result."""

from itertools import product

import pytest

import stats_core as sc

from support import UNEVEN, close, trial

pd = pytest.importorskip("pandas")
VARIED = [1] * 12 + [0] * 8


@pytest.mark.parametrize("margins", [False, True])
@pytest.mark.parametrize(("x", "y"), list(product([[1] * 20, [0] * 20, VARIED], repeat=2)))
def test_a_crosstab_gives_mcnemars_result_on_the_raw_outcomes(x, y, margins):
    table = pd.crosstab(pd.Series(x), pd.Series(y), margins=margins)
    counted, raw = sc.mcnemar(table), sc.mcnemar(x, y)
    for field in ("pvalue", "n", "discordant", "proportions", "interval"):
        assert getattr(counted, field) == getattr(raw, field)


def test_a_crosstab_of_words_may_lack_the_success():
    x, y = pd.Series(["no"] * 20), pd.Series(["yes" if value else "no" for value in VARIED])
    assert sc.mcnemar(pd.crosstab(x, y), success="yes").discordant == (0, 12)
    assert sc.mcnemar(pd.crosstab(x, x), success="yes").proportions == (0, 0)


@pytest.mark.parametrize("procedure", [sc.cochran_q, sc.pairwise_mcnemar])
def test_a_crosstab_is_never_read_as_subjects(procedure):
    with pytest.raises(sc.DataError, match="crosstab"):
        procedure(pd.crosstab(pd.Series([1] * 20), pd.Series(VARIED)))


@pytest.mark.parametrize("outcome", [0, 1])
def test_a_crosstab_of_one_outcome_keeps_its_proportions(outcome):
    table = pd.crosstab(pd.Series([*"aaabbbb"]), pd.Series([outcome] * 7))
    assert sc.proportions_test(table).proportions == (outcome, outcome)


@pytest.mark.parametrize("index_name", [None, "id"])
def test_the_index_of_a_filtered_frame_is_no_group(index_name):
    pa, polars = pytest.importorskip("pyarrow"), pytest.importorskip("polars")
    frame = pd.DataFrame({"b": UNEVEN["B"], "c": UNEVEN["C"][:9]}).iloc[[0, 1, 3, 4, 7, 8]]
    table = pa.Table.from_pandas(frame.rename_axis(index_name))
    for stored in [table] if index_name else [table, polars.from_arrow(table)]:
        for data in (stored, sc.read_groups(stored)):
            result = sc.welch_anova(data)
            assert result.pvalue == sc.welch_anova(frame).pvalue
            assert (index_name or "__index_level_0__") in " ".join(result.notes)
        assert sc.paired_t_test(stored).pvalue == sc.paired_t_test(frame).pvalue


@pytest.mark.parametrize(
    ("columns", "named"),
    [
        ({"dose": [10, 0, 20], "cured": [3, 8, 15], "ill": [17, 12, 5]}, "dose"),
        ({"yes": [3, 8], "no": [17, 12], "mg": [50, 20]}, "mg"),
        ({"mg": [0, 10, 20], "cured": [3, 8, 15], "ill": [17, 12, 5]}, "mg"),
        ({"red": [9, 4, 20], "green": [13, 8, 15], "blue": [17, 12, 25]}, None),
    ],
)
def test_a_column_of_labels_among_counts_is_named(columns, named):
    notes = sc.chi_squared_test(pd.DataFrame(columns)).notes
    assert [f"set_index({named!r})" in note for note in notes if "outcome" in note] == (
        [True] if named else []
    )


def test_an_ordered_categorical_out_of_order_is_noted_by_a_trend_test():
    labels = pd.Categorical([*"mmllhh"], categories=[*"lmh"], ordered=True)
    values = [3, 4, 1, 2, 5, 6]
    (note,) = sc.contrast(sc.Groups.from_columns(labels, values), "linear").notes
    assert "categories=['l', 'm', 'h']" in note
    assert not sc.contrast(
        sc.Groups.from_columns(labels, values, categories=[*"lmh"]), "linear"
    ).notes


def test_a_distribution_evaluates_the_cells_of_a_frame():
    from stats_core.compat import scipy_stats

    cells = [[0.5, 1.5, -1.0], [2.0, 0.0, 3.0]]
    expected = [pytest.approx([sc.Normal().cdf(c) for c in row], rel=1e-15) for row in cells]
    assert scipy_stats.norm.cdf(pd.DataFrame(cells)).tolist() == expected


def test_an_ordered_categorical_that_arrow_backs_gives_its_levels():
    pa = pytest.importorskip("pyarrow")
    answers = pa.DictionaryArray.from_arrays([0, 1, 1, 1], ["low", "high"], ordered=True)
    frame = pd.DataFrame(
        {"g": [*"aabb"], "v": pd.Series(answers, dtype=pd.ArrowDtype(answers.type))}
    )
    assert sc.compare(sc.read_groups(frame)).levels == ("low", "high")


def test_a_date_beyond_pythons_matters_only_where_it_is_read():
    pa = pytest.importorskip("pyarrow")
    table = pa.table(
        {"g": [*"aabb"], "v": [1, 2, 4, 7], "day": pa.array([1, 2, 3, 10**8], pa.date32())}
    )
    assert sc.read_groups(table, group="g", value="v").sizes == (2, 2)
    with pytest.raises(sc.DataError, match="Cast it to text"):
        sc.read_groups(table, group="day", value="v")


def test_a_filter_on_a_frame():
    frame = pd.DataFrame(
        {"g": [*"aabbab"], "v": [1, 2, 4, 7, 9, 9], "dose": [0.1] * 4 + [None] * 2}
    )
    assert sc.read_groups(frame, where={"dose": 0.1}).sizes == (2, 2)
    assert sc.read_groups(frame, group="g", value="v", exclude={"dose": None}).sizes == (2, 2)


def test_a_relation_of_duckdb():
    duckdb = pytest.importorskip("duckdb")
    relation = duckdb.sql("select * from (values ('a', 1.5), ('a', 2), ('b', 3), ('b', 5)) t(g, v)")
    assert sc.welch_t_test(sc.read_groups(relation)).difference == -2.25


def test_the_scalars_of_sqlalchemy_are_refused():
    sqlalchemy = pytest.importorskip("sqlalchemy")
    engine = sqlalchemy.create_engine("sqlite://")
    with engine.connect() as connection, pytest.raises(sc.DataError, match="scalars"):
        sc.read_groups(connection.execute(sqlalchemy.text("select 1 union select 2")).scalars())
    engine.dispose()


def test_an_ordered_categorical_orders_factors_and_data_sets():
    frame = pd.DataFrame(trial(1))
    frame["site"] = pd.Categorical(frame["site"], [*"yzwx"], ordered=True)
    design = {"group": "arm", "value": "age"}
    assert list(sc.compare_table(frame, **design, by="site").reports) == [*"yzwx"]
    plain = sc.compare_table(trial(1), **design, factors=["site"])
    ordered = sc.compare_table(frame, **design, factors=["site"])
    assert [cell.label[1] for cell in ordered.summaries[:4]] == [*"yzwx"]
    assert (ordered.omnibus.pvalue, ordered.posthoc.labels) == (
        close(plain.omnibus.pvalue),
        plain.posthoc.labels,
    )
