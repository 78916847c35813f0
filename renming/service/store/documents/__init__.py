"""Reading, writing and querying the documents of an index, whatever they hold."""
