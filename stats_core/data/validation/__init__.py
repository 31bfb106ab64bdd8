"""What counts as a number, a missing value, a container or a valid option."""
