"""The bank's side of the jackpot account: its statements, matching, and the monthly reconciliation."""
