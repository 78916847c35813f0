"""Counts of people, and of the work done on them."""
