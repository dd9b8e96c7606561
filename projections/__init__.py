"""The read side: balances, journal, reports and exports. All of it can be rebuilt from the events."""
