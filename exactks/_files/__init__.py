"""Users' files: one reader for data, tables and results, and safe ways to write."""
