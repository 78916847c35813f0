"""What several pages share: how values are shown, and how lists are paged. No routes."""
