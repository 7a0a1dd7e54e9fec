"""Other algorithms, kept for comparison or as evidence."""
