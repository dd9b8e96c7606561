"""Cases and affected spans, as their readers see them."""
