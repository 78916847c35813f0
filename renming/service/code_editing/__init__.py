"""An administrator's changes to the code tables, and what they do to the records."""
