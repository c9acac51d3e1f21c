"""The figures of an access report."""
