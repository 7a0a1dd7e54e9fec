"""The paper's claims, each judged on the tables."""
