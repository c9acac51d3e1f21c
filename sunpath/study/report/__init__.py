"""A study's report: what it says, and how that is laid out as PDF, HTML or a folder."""
