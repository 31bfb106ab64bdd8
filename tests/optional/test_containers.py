"""Other libraries' containers give the result of plain lists, or a clear error."""

import re
from decimal import Decimal

import pytest

import stats_core as sc
from stats_core import plain

from support import assert_sound

np = pytest.importorskip("numpy")
pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")
xr = pytest.importorskip("xarray")
da = pytest.importorskip("dask.array")
astropy_table = pytest.importorskip("astropy.table")
astropy_masked = pytest.importorskip("astropy.utils.masked")
units = pytest.importorskip("astropy.units")

X, Y = [1, 100, 7, 7, 120], [90, 3, 127, 126]
GAPPY = [1, None, 100, 7, 7, 120]
MASKED = np.ma.masked_equal([1, -9, 100, 7, 7, 120], -9)
DTYPES = [*np.typecodes["AllInteger"], *np.typecodes["Float"], object]


def assert_reads_as(sample, values):
    for procedure in (sc.welch_t_test, sc.mann_whitney, sc.hodges_lehmann):
        result = procedure(sample, Y)
        assert_sound(result)
        assert result == procedure(values, Y)
    assert sc.Summary.of(sample) == sc.Summary.of(values)


@pytest.mark.parametrize("dtype", DTYPES)
def test_arrays_and_their_scalars(dtype):
    assert_reads_as(np.array(X, dtype), X)
    assert_reads_as(list(np.array(X, dtype)), X)


@pytest.mark.parametrize(
    "sample",
    [
        np.array(GAPPY, float),
        list(np.array(GAPPY, float).astype(np.float32)),
        MASKED,
        list(MASKED),
        da.from_array(MASKED, chunks=2),
        list(da.from_array(MASKED, chunks=2)),
        astropy_table.MaskedColumn(MASKED),
        astropy_table.MaskedColumn(MASKED.astype(float), unit="m"),
        astropy_masked.Masked(MASKED),
        astropy_masked.Masked(MASKED.data * units.m, MASKED.mask),
        pa.array(GAPPY),
        list(pa.array(GAPPY)),
        pa.chunked_array([GAPPY[:2], GAPPY[2:]]),
        xr.DataArray(np.array(GAPPY, float)),
        pd.Series(GAPPY, index=["columns", "compute", "unit", "mask", "coords", "names"]),
        [1, np.datetime64("NaT"), 100, 7, 7, 120],
        list(np.ma.masked_equal([1.0, -9, 100, 7, 7, 120], -9)),
        pd.Series(GAPPY, index=[5, 3, 1, 0, 2, 4]),
        pd.Series(GAPPY, dtype="Int8"),
        pd.Series(GAPPY, dtype="Float32"),
        pd.Series(GAPPY, dtype="category"),
        pl.Series(GAPPY),
        pl.Series([v and Decimal(v) for v in GAPPY]),
    ],
    ids=lambda sample: f"{type(sample).__name__}-{getattr(sample, 'dtype', '')}",
)
def test_gaps(sample):
    assert_reads_as(sample, GAPPY)


def test_booleans_and_the_widest_numbers():
    assert_reads_as(list(np.array([True, False, True])), [1, 0, 1])
    assert sc.rank(np.array([2**64 - 1, 2**64 - 2], np.uint64)) == [2, 1]
    assert sc.rank([np.longdouble(1) + np.finfo(np.longdouble).eps, np.longdouble(1)]) == [2, 1]


def test_large_ties_do_not_overflow():
    groups = [np.repeat(np.int8([0, 1]), [1_500_000, n]) for n in (1000, 1100)]
    counts = sc.Groups.from_counts([{0: 1_500_000, 1: n} for n in (1000, 1100)])
    assert sc.kruskal_wallis(groups) == sc.kruskal_wallis(counts)


def test_frames_are_columns_and_arrays_are_rows():
    columns = {"x": X, "y": [*Y, None]}
    assert sc.dunn(pd.DataFrame(columns)) == sc.dunn(pl.DataFrame(columns)) == sc.dunn(columns)
    assert sc.dunn(np.array([X[:4], Y])) == sc.dunn([X[:4], Y])


def test_columns_pair_by_position_and_labels_are_plain():
    labels = pd.Categorical(["b", "a", None, "b", "a"], categories=["a", "unused", "b"])
    frame = pd.DataFrame({"g": labels, "v": X}, index=[4, 2, 0, 1, 3])
    expected = sc.Groups.from_columns(["b", "a", None, "b", "a"], X)
    assert sc.dunn(sc.Groups.from_columns(frame.g, frame.v)) == sc.dunn(expected)
    assert list(map(type, sc.Groups({np.int64(1): X, np.str_("b"): Y}).labels)) == [int, str]


def test_numpy_scalars_as_options_and_parameters():
    assert sc.F(np.int32(2), np.float32(7.5)).sf(np.float64(3)) == sc.F(2, 7.5).sf(3)
    assert sc.welch_t_test(X, Y, mu=np.int8(2), confidence=np.float64(0.9)) == sc.welch_t_test(
        X, Y, mu=2, confidence=0.9
    )


@pytest.mark.parametrize(
    "sample",
    [
        np.array([1j, 2]),
        np.array([[1, 2], [3, 4]]),
        np.array(5),
        np.array(["1", "2"]),
        np.array([1, 2], "datetime64[ns]"),
        list(np.array([1, 2], "timedelta64[ns]")),
        pd.Series(pd.to_datetime([1, 2])),
        pd.DataFrame([[1, 2], [3, 4]]),
        pl.DataFrame({"a": [1, 2]}),
        pl.Series([[1], [2]]),
    ],
    ids=lambda sample: f"{type(sample).__name__}-{getattr(sample, 'dtype', '')}",
)
def test_what_would_be_misread_is_refused(sample):
    with pytest.raises(sc.DataError, match="'x'"):
        sc.mann_whitney(sample, Y)


@pytest.mark.parametrize(
    "groups", [pd.Series(X), np.array(X), np.array(5), pd.DataFrame([[1, 2]], columns=["a", "a"])]
)
def test_what_is_no_set_of_groups_is_refused(groups):
    with pytest.raises(sc.DataError):
        sc.kruskal_wallis(groups)


def test_integers_of_xarray_are_not_gaps():
    assert_reads_as(xr.DataArray(X), X)
    assert_reads_as(list(xr.DataArray(X)), X)
    assert sc.dunn(xr.DataArray([X[:4], Y])) == sc.dunn([X[:4], Y])


def test_tables_and_structured_arrays_are_read_by_their_columns():
    columns = {"x": X[:4], "y": Y}
    structured = np.array(list(zip(X, Y)), [("x", int), ("y", float)])
    for table in (
        pa.table(columns),
        pa.record_batch(columns),
        structured,
        structured.view(np.recarray),
        astropy_table.Table(columns),
        xr.Dataset({name: ("row", values) for name, values in columns.items()}),
    ):
        assert sc.dunn(table) == sc.dunn(columns)


def test_a_groupby_counts_the_rows_that_it_leaves_out():
    frame = pd.DataFrame({"g": ["a", "a", None, "b", "b"], "v": X})
    expected = sc.Groups.from_columns(frame.g, frame.v)
    assert sc.dunn(frame.groupby("g").v) == sc.dunn(expected)
    assert sc.Groups(frame.groupby("g").v).dropped == 1
    with pytest.raises(sc.DataError, match="missing in 1 row"):
        sc.Groups(frame.groupby("g").v, missing="raise")
    with pytest.raises(sc.DataError, match="single column"):
        sc.Groups(frame.groupby("g"))


DAYS = ["2024-03-04", "NaT", "2024-03-04", "NaT", "2024-03-11"]


@pytest.mark.parametrize(
    "labels",
    [
        np.array(DAYS, "datetime64[D]"),
        np.array(DAYS, "datetime64[ns]"),
        list(np.array(DAYS, "datetime64[D]")),
        pd.Series(pd.to_datetime(DAYS)),
        pl.Series(np.array(DAYS, "datetime64[D]")),
        pa.array(np.array(DAYS, "datetime64[D]")),
        pa.chunked_array([[None if day == "NaT" else day for day in DAYS]]),
        list(pa.array([None if day == "NaT" else day for day in DAYS])),
        np.ma.masked_equal(DAYS, "NaT"),
        list(np.ma.masked_equal(DAYS, "NaT")),
    ],
    ids=lambda labels: type(labels).__name__,
)
def test_dates_are_labels_and_every_gap_among_them_is_dropped(labels):
    groups = sc.Groups.from_columns(labels, X)
    assert [str(label)[:10] for label in groups.labels] == ["2024-03-04", "2024-03-11"]
    assert (groups.sizes, groups.dropped) == ((2, 1), 2)


LEVELS = ["poor", "fine", "good"]
WORDS = ["good", "fine", None, "good", "poor", "fine", "poor"]


@pytest.mark.parametrize(
    "words",
    [
        pd.Series(pd.Categorical(WORDS, LEVELS, ordered=True)),
        pd.Categorical(WORDS, LEVELS, ordered=True),
        pl.Series(WORDS, dtype=pl.Enum(LEVELS)),
        pa.chunked_array([pa.array(pd.Categorical(WORDS, LEVELS, ordered=True))]),
    ],
    ids=lambda words: type(words).__name__,
)
def test_ordered_words_bring_their_levels(words):
    expected = sc.compare(sc.Groups({"b": WORDS[:4], "a": WORDS[4:]}, levels=LEVELS))
    labels = pd.Categorical(list("bbbbaaa"), ordered=True)  # their order is of first appearance
    assert sc.compare({"b": words[:4], "a": words[4:]}) == expected
    assert sc.compare(sc.Groups.from_columns(labels, words)) == expected
    assert sc.mann_whitney(words[:4], words[4:]).superiority == 17 / 18
    assert sc.mann_whitney(sc.Groups([words[:4], words[4:]], levels=LEVELS[::-1])).statistic == 0.5
    assert sc.rank(words[3:6]) == [3, 1, 2]


def test_what_else_an_ordered_categorical_can_hold():
    words = pd.Series(pd.Categorical(WORDS, LEVELS, ordered=True))
    counts = sc.Groups.from_counts([words[:4].value_counts(), words[4:].value_counts()])
    assert sc.mann_whitney(counts).superiority == 17 / 18
    assert_reads_as(pd.Series(pd.Categorical(X, [120, 100, 7, 1], ordered=True)), X)
    with pytest.raises(sc.DataError, match=r"differently.*levels"):
        sc.mann_whitney(words, pd.Categorical(WORDS, LEVELS[::-1], ordered=True))
    with pytest.raises(sc.DataError, match="levels"):
        sc.mann_whitney(pd.Categorical(WORDS), words.cat.as_unordered())


def notes(groups):
    return " ".join(sc.kruskal_wallis(groups, method="permutation", resamples=1).notes[:-1])


def test_series_whose_indexes_differ():
    labels, values = pd.Series(list("aabbb")), pd.Series(X)[::-1]
    assert "values.reindex(labels.index)" in notes(sc.Groups.from_columns(labels, values))
    assert notes(sc.Groups.from_columns(labels, values.reindex(labels.index))) == ""
    assert notes([values, pd.Series(Y)]) == ""


@pytest.mark.parametrize(
    "with_unit",
    [
        lambda values, unit: values * units.Unit(unit),
        lambda values, unit: astropy_table.Column(values, unit=unit),
        lambda values, unit: xr.DataArray(values, attrs={"units": unit}),
    ],
)
def test_samples_in_different_units(with_unit):
    assert "'m' and 'km'" in notes([with_unit(X, "m"), with_unit(Y, "km")])
    assert notes([with_unit(X, "m"), with_unit(Y, "m"), X]) == ""


def test_the_rows_of_a_frame_as_an_array():
    frame = pd.DataFrame({"a": X, "b": [*Y, 5]})
    assert "array.T" in notes(frame.to_numpy())
    assert notes(frame.to_numpy().T) == notes(frame) == ""


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_long_frame_with_numeric_codes(frame):
    long = frame({"dose": [1, 1, 1, 2, 2, 2], "gain": [20.1, 21.4, 19.8, 20.9, 20.2, 21.1]})
    (advice,) = re.findall(r"give (.*)\.$", notes(long))
    assert eval(f"sc.{advice}", {"sc": sc, "frame": long}).sizes == (3, 3)


def test_the_plain_layer_reads_arrays_and_series_but_no_frame_or_masked_value():
    expected = plain.welch_t_test(X, Y)
    for sample in np.array(X, "uint8"), list(np.array(X, "float32")), pd.Series(X), pl.Series(X):
        assert plain.welch_t_test(sample, Y) == expected
    assert plain.binomial_test(np.int64(3), np.uint8(10)) == plain.binomial_test(3, 10)
    for sample in pd.DataFrame([X, X]), np.array([X, X]), MASKED, pd.Series(GAPPY):
        with pytest.raises((TypeError, ValueError), match=r"must be a list|None|NaN"):
            plain.percentile(sample, 50)
