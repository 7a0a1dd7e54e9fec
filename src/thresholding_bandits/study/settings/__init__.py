"""Reads and checks the workflow's config."""
