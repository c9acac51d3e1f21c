"""The tolerant table reader that every format shares."""
