"""Prizes: where each stands, every step of its life, and its federal flags."""
