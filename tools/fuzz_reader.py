"""Fuzz the readers: any bytes must give groups or one of our errors.

Run it as `python tools/fuzz_reader.py -max_total_time=300`, with the fuzz extra installed.
"""

from __future__ import annotations

import io
import sys
import tempfile
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import atheris

with atheris.instrument_imports(include=["stats_core"]):
    from stats_core import StatsError, compare_changes, compare_many, compare_table, read_many
    from stats_core.reader.sources import xlsx  # noqa: F401  (or it would load uninstrumented)

OPTIONS: list[dict[str, Any]] = [
    *[{}] * 4,
    {"as_is": True},
    {"rows": True},
    {"columns": ["a", "b"]},
    {"group": "g", "value": "v"},
    {"levels": ("lo", "hi")},
    {"header": 0},
    {"header": 2, "decimal": ","},
    {"delimiter": " ", "missing_values": ("-", -9)},
    {"encoding": "utf-16"},
    {"cell_range": "A2:C"},
    {"where": {"g": ["a", "b"]}, "exclude": {"v": 4}},
    {"group": "g", "value": "v", "by": "s"},
    {"group": "g", "value": "v", "average_by": "s"},
    {"group": ["g", "s"], "value": "v"},
    {"successes": "v", "trials": "n"},
    {"summaries": ("v", "s", "n")},
    {"matched": True},
    {"group": "r.g", "value": "r.s.v"},
    {"group": "g", "value": "log.rows.r.s.v"},
]
DESIGNS: list[dict[str, Any]] = [
    {"cluster": "s"},
    {"covariates": ["n"], "blocks": ["s"]},
    {"factors": ["s"], "subject": "n"},
]
TEXTS = [
    'Title, 2020\n\n,g,v\n0,a,"1,234.5"\n1,a,NA\n2,b,-3e2\n3,b,4\n',
    "sep=;\r\ng;v\r\na;1,5\r\n;2\r\nb;−3\r\n;1.000,5\r\n",
    'g    v\n---  ---\na b  1.5\na b\n"c"  inf\n"c"  2\n',
    "a\tb\nlo\thi\nhi\t\nlo\tlo\n",
    "# a b\n1.5 2\n# c\n3 4\n5 -999\n9.5 7\n",
    (
        "| n | a | b | Sum |\n|---|---|---|---|\n| 1 | 2 | 3 | 5 |\n| 2 | 4 | 5 | 9 |\n| Mean | 3 "
        "| 4 | 7 |"
    ),
    '[{"g": "a", "v": 1.5},\n{"g": "b", "v": null}, {"g": "b", "v": "2"}]',
    '{"g": "a", "v": 1}\n{"g": "b", "v": 2}',
    '{"r": {"g": "a", "s": {"v": 1}}, "r.g": "b"}\n{"r": {"g": "a", "s": {"v": true, "l": [{}]}}}',
    (
        '{"log": {"rows": [{"g": "a", "r": {"s": {"v": 1}}}, {"g": "b", "r": {"s": {"v": 2}}}]}, '
        '"plan": [{"x": 1}]}'
    ),
    '{"a": [1, 2e3], "b": [true, 4]}',
    "g,s,v,n\na,1,3,9\nb,1,5,8\na,2,4,9\nb,2,1,7\na,1,2,9\nb,2,6,9\n",
    "pkg: p\nBenchmarkA-8 10 1.5 ns/op 8 B/op\nBenchmarkB-8 10 2 ns/op\n--- FAIL: "
    "BenchmarkC\nPASS\n" * 2,
    (
        '{"results": [{"command": "a", "mean": 1, "times": [1, 2], "exit_codes": [0, 0]}, '
        '{"command": "b", "times": [3, 5], "parameters": {"n": "1"}}]}'
    ),
    (
        '{"benchmarks": [{"name": "a", "real_time": 1, "cpu_time": 2, "time_unit": "us"}, '
        '{"name": "b", "run_type": "aggregate", "aggregate_name": "mean", "real_time": 3, '
        '"cpu_time": 3, "repetitions": 3}, {"name": "b", "run_type": "aggregate", '
        '"aggregate_name": "stddev", "real_time": 1, "cpu_time": 1}]}'
    ),
    (
        '[{"benchmark": "a", "mode": "avgt", "primaryMetric": {"scoreUnit": "ms/op", "rawData": '
        '[[1, 2]]}}, {"benchmark": "b", "mode": "sample", "primaryMetric": {"scoreUnit": "s/op", '
        '"rawDataHistogram": [[[[1, 2]], [[3, 1]]]]}}]'
    ),
    (
        '{"version": "1", "benchmarks": [{"metadata": {"name": "a"}, "runs": [{"values": [1, '
        '2]}]}, {"runs": [{"values": [2, 4]}]}]}'
    ),
    (
        '{"benchmarks": [{"name": "a", "stats": {"data": [1, 2]}}, {"name": "b", "stats": '
        '{"rounds": 3, "mean": 2, "stddev": 1}}]}'
    ),
]
LINK = '<R Id="{0}" Type="x/{1}" Target="{0}.xml"/>'
PARTS = {
    "workbook": '<w><workbookPr date1904="1"/><sheet name="S" r:id="sheet"/></w>',
    "strings": "<sst><si><r><t>a_x0021_</t></r></si><si><t>b</t></si></sst>",
    "styles": '<s><numFmts><numFmt numFmtId="9" formatCode="d"/></numFmts>'
    '<cellXfs><xf/><xf numFmtId="9"/></cellXfs></s>',
    "sheet": '<w><row r="1"><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>'
    '<row><c s="1"><v>61</v></c><c r="B2"><f>1</f><v>2.5</v></c></row>'
    '<row><c t="inlineStr"><is><t>x</t></is></c><c t="b"><v>1</v></c></row>'
    '<mergeCell ref="A3:A4"/></w>',
}


def workbook(**changed: bytes) -> bytes:
    """Random bytes would never pass a checksum, so fuzz one part and pack it."""
    kinds = {"sheet": "worksheet", "strings": "sharedStrings", "styles": "styles"}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        links = "".join(LINK.format(*link) for link in kinds.items())
        archive.writestr("xl/_rels/workbook.xml.rels", f"<r>{links}</r>")
        for name, text in PARTS.items():
            archive.writestr(f"xl/{name}.xml", changed.get(name, text))
    return file.getvalue()


def read_one(data: bytes) -> None:
    """The first byte picks the options, the second a part of a workbook or else a whole file."""
    part = dict(enumerate(PARTS)).get(sum(data[1:2]))
    contents = workbook(**{part: data[2:]}) if part else data[2:]
    with suppress(StatsError):
        design = DESIGNS[sum(data[:1]) % len(DESIGNS)]
        compare_table(io.BytesIO(contents), group="g", value="v", **design).to_html().encode()
    try:
        datasets = read_many(io.BytesIO(contents), **OPTIONS[sum(data[:1]) % len(OPTIONS)])
    except StatsError:
        return
    for analyse in (compare_many, compare_changes):
        with suppress(StatsError):
            report = analyse(datasets)
            str(report).encode()
            report.to_html().encode()


def main() -> None:
    seeds = [b"\xff" + text.encode() for text in TEXTS] + [b"\xff" + workbook()]
    seeds += [bytes([i]) + text.encode() for i, text in enumerate(PARTS.values())]
    with tempfile.TemporaryDirectory() as corpus:
        for choice in range(len(OPTIONS)):
            for number, seed in enumerate(seeds):
                Path(corpus, f"{choice}-{number}").write_bytes(bytes([choice]) + seed)
        atheris.Setup([*sys.argv, "-max_len=1500", "-timeout=10", corpus], read_one)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
