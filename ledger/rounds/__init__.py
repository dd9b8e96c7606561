"""Rounds: reading their records, recording what happened, and settling it."""
