"""The report's picture, as SVG: the groups as their design asks, then their differences."""
