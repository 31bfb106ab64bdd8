"""Small rules, each of which recognises one thing in a table that is no data.

They judge by the values, since names come in every language; a known word only adds evidence. What
could be chance is never dropped: it draws a question.
"""
