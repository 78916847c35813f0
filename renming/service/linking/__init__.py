"""Which people of a list are in the catalogue? It changes nothing, so anyone may ask."""
