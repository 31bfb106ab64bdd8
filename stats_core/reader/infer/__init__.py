"""Which cells are labels, which are values, and which are no data.

The rules judge by the values, since names come in every language; a known word only adds evidence.
What could be chance is never dropped: the user is asked.
"""
