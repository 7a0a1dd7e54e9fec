"""Formulas: the rates, the paper's bounds, our own bounds, and exact regrets."""
