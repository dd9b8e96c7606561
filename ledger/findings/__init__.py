"""Findings: what happened and should not have."""
