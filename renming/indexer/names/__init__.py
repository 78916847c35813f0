"""Name keys: what is indexed for a name, what a query asks for, and why the two met."""
