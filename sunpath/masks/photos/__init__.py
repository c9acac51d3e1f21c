"""Photographs of the sky: their geometry, and the masks that they show."""
