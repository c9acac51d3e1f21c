"""All the figures and verdicts of a point or window, as one report."""
