"""Groups of checked values, with their moments and ranks."""
