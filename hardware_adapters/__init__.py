"""What table hardware says, turned into the ledger's commands, and the simulated floor."""
