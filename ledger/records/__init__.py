"""Keeping the records: the copies that leave the ledger, and the erasing of texts whose time is up."""
