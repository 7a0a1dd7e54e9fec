"""The pages of the docs that the workflow writes."""
