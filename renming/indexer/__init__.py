"""Pure functions from a record to its search document, and from a query to its keys."""
