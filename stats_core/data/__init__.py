"""The checked data that tests start from: groups, matched samples, tables and their moments."""
