"""Finds where along ordered arms a reading changes, with no threshold. It knows nothing of git.

A posterior (posterior.py) chooses what to run (search.py), and only e-values give verdicts (duels.py), so a wrong
model costs runs and never the guarantee. Method and proofs: docs/proofs/change.md.
"""
