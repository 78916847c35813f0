"""Telling whether two records are of one person."""
