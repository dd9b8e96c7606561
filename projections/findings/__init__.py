"""The findings, and what has been done about them."""
