"""Making one record of two, or two of one, and undoing either."""
