"""From a period that needs shade to the smallest device that gives it."""
