"""The indices themselves: making, rebuilding, migrating, dumping and checking them."""
