"""Directions to the plane and back."""
