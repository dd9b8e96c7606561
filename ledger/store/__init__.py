"""The event store on SQLite and PostgreSQL: connections, seals, kept texts and migrations."""
