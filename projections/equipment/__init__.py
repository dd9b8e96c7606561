"""The tables' equipment: counters, open rounds, silences and malfunctions."""
