"""What has been signed, and the copies that have left the ledger."""
