"""Whole sites: shadow plans, views from the sun, and maps."""
