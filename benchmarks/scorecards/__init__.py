"""How often the right answer is given."""
