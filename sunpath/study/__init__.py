"""The study file and its report."""
