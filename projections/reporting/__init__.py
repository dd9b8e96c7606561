"""A report is defined once. The terminal, CSV, JSON, xlsx, PDF, the API and the console all draw from it."""
