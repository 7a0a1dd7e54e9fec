"""Recomputes a cheap sample of the committed rows, and compares them with the tables. `make verify` runs it."""
