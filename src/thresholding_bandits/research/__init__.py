"""The workflow's sweeps, hard problems and bounds, as functions for a notebook. They import the study when called."""
