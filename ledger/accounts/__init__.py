"""The chart of accounts, and what the house calls each of them in its own books."""
