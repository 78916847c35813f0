"""Settings, default code tables and citation templates."""
