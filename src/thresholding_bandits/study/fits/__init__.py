"""From measurements to exponents, worst cases and their verdicts."""
