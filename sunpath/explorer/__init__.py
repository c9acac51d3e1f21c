"""The live chart in a browser."""
