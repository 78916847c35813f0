"""Matching other systems' names to the catalogue."""
