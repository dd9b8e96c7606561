"""The table count: trays, drop boxes and numbered slips, and the close of the gaming day."""
