"""Disputes: cases, their evidence and payments, and spans of rounds that are in doubt."""
