"""Horizon files, field notes and photos."""
