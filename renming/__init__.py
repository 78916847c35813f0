"""An authority file for Chinese personal names."""
