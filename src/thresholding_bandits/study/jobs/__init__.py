"""Plans the workflow's jobs, and stores what they make."""
