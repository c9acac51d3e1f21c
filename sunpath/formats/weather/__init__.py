"""Weather files, and tables of twelve months."""
