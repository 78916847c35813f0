"""Making one record of two, and undoing that."""
