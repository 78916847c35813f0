"""What a person and an item are, and the rules for valid ones. None of it needs the store."""
