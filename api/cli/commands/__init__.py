"""One module a command, named by its words. Each has a `command`, and imports the ledger only when it runs."""
