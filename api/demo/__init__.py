"""A simulated card room with a past: its staff give the real commands, on a clock that the demo sets."""
