"""Jackpots: meters, reserves and every movement of the money that the card room holds for its players."""
