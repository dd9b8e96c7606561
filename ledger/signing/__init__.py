"""Signatures by a key kept outside the database, since a chain alone cannot show a rewritten or shortened tail."""
