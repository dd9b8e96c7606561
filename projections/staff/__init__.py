"""Who has access, and how that has changed."""
