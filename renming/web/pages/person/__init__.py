"""A person's page, its drawings and its history."""
