"""Is this the same person? Every feature that needs to know asks here."""
