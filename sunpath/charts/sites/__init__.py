"""Whole sites on paper: shadow plans, solar views and maps."""
