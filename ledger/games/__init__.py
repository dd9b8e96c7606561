"""The rules of play: pure functions that know no database, clock or framework."""
