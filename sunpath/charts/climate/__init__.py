"""When shade is wanted, and any other hourly series."""
