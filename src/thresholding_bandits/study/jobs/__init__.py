"""Plans the workflow's jobs, runs them, shows their progress, and stores what they make."""
