"""From an experiment's settings to its rows of measurements."""
