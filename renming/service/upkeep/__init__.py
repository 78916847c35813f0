"""Looking after the only copy: backups, rebuilding and health."""
