"""The audit export, which a regulator can check with no ledger. docs/audit-format.md specifies it."""
