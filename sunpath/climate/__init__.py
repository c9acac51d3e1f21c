"""Hourly weather, comfort and sky radiation."""
