"""The double-entry journal of every money event, on the accrual basis (WAC 230-15-730(3))."""
