"""Who may use the ledger: people, devices and displays, and every grant and revocation."""
