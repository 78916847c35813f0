"""The review queue, and merging."""
