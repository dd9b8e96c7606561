"""The web console: pages over the office's commands and reports. No rules live here."""
