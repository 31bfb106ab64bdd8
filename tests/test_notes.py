"""A note is a string that keeps the options and the remedies that it names."""

import copy
import json
import pickle

import stats_core as sc
from stats_core.advice import Advice, Note, Option, suggestions_of


def test_a_note_is_text_to_its_users():
    (note,) = sc.kruskal_wallis([[1, 2], [3, 5]]).notes
    text = str(note)
    assert text.endswith('use kruskal_wallis(groups, method="exact").')
    assert (note == text, hash(note), repr(note)) == (True, hash(text), repr(text))
    assert json.loads(json.dumps(note)) == text
    for stored in (pickle.loads(pickle.dumps(note)), copy.deepcopy(note)):
        assert (type(stored), stored) == (str, text)


def test_the_parts_survive_longer_sentences_and_errors():
    note = Note("Give ", Option("levels"), ".")
    longer = "In 'a.csv': " + Note(sc.DataError(note)) + " Or not."
    assert longer == "In 'a.csv': Give levels=. Or not."
    assert longer.replacing(lambda part: f"<{part.name}>") == "In 'a.csv': Give <levels>. Or not."


def test_text_that_only_looks_like_advice_is_left_alone():
    error = sc.UndefinedError(Note("Group 'levels= dunn' is constant. Use ", Advice("dunn"), "."))
    assert Note(error).replacing(lambda _: "X") == "Group 'levels= dunn' is constant. Use X."
    assert suggestions_of(error) == []
