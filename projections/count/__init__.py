"""The count beside the rounds: the master games report, slips and closed days."""
