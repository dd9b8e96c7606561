"""Jackpot balances, and how they came to be."""
