"""The card room's set-up: its house file, and what was in force at any time."""
