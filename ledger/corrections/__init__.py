"""Putting mistakes right with new events: a round, a count of wagers, an opening balance or a rate."""
