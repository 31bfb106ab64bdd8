"""The statistical procedures, with a folder for each family."""
