"""The fault run: the app, the engine and the commands are killed while they write."""
