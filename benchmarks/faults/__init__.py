"""The fault run: writers at work while the app and the engine are killed."""
