"""The published tables and formulas as printed, and the discrepancies on record. See _ledger.py for the format."""
