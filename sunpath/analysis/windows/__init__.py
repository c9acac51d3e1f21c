"""One window through the day and the year."""
