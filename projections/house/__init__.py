"""The set-up, as it changed."""
