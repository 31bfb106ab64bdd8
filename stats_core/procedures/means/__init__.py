"""Tests on means."""
