"""The preview shows what the reader sees, and runs nothing."""

import pytest

FILES = {
    "t.csv": "title\n\ng,v\n" + "".join(f"a,{i}\n" for i in range(99)),
    "t.json": '{"old": [1, 2], "new": [3, 5]}',
    "go.txt": "BenchmarkParse-8 100 12 ns/op\n",
}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("t.csv", "3 g v"),
        ("t.csv", "More cells follow"),
        ("t.csv --range B50:B51", "50 46 51 47"),
        ("t.json", "old new 1 1 3"),
        ("t.json go.txt", "Parse-8 ns/op 12"),
    ],
)
def test_it_shows_the_cells_by_their_rows(command, arguments, words):
    status, text, _ = command(f"{arguments} --preview", FILES)
    assert status == 0
    assert words in " ".join(text.split())
