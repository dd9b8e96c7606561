"""Files that leave the ledger. Nothing here is imported at start-up."""
