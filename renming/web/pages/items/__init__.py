"""The pages of collection items."""
