"""Workbooks and PDFs. Their libraries are slow to import, so these modules are imported only when used."""
