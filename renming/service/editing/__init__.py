"""Changing a person's record, and looking back over the changes."""
