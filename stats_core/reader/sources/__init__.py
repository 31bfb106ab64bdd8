"""From bytes, text or objects to a table of cells."""
