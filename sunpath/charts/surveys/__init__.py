"""What was seen from one spot: named obstructions, key plans and photos."""
