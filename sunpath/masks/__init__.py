"""Masks of blocked sky, and what makes them."""
