"""Collection items, and their links to the people that they name."""
