"""Tests on yes and no, and on tables of counts."""
