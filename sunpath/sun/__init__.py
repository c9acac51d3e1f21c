"""The site, its clock, and where the sun is."""
