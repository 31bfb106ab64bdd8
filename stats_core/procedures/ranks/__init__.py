"""Tests and estimates that use ranks or order."""
