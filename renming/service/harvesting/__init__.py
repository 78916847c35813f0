"""Lets other systems keep a copy of the catalogue up to date."""
