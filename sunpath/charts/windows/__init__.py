"""Windows, their devices and their rooms."""
