"""Work that is done at intervals, once however many processes serve."""
