"""Directions, unit vectors and facade angles."""
