"""What to run: the table of analyses, the gate, and the warnings about a design."""
