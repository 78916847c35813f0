"""The rules of the authority file."""
