"""Reaching Elasticsearch, and saying why when that fails."""
