"""Answers the CQL queries that library systems send by SRU."""
