"""The chart builder and the other drawings."""
