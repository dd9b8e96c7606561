"""The bank's lines, and the monthly reconciliations."""
