"""The separate bank account that holds the progressive jackpots (WAC 230-15-720)."""
