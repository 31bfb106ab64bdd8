"""What counts as a number, a gap, a container or a valid option."""
