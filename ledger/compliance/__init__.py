"""Deadlines as the rules count them, and what people attest or tell the Commission."""
