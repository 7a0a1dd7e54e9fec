"""Appendix H.5: ten coins, one with a gap of 1/(2√T) and nine of ½. No test of that coin beats T tosses' majority."""

from scipy.stats import binom

for budget in (10**2 + 1, 10**4 + 1, 10**6 + 1):
    gaps = [budget**-0.5 / 2] + [0.5] * 9
    error = binom.cdf(budget // 2, budget, 0.5 + gaps[0])
    exponent = sum(gap**2 for gap in gaps) / 10 * budget / 10
    print(f"every strategy errs with chance {error:.3f} or more, against a bound of about exp(−{exponent:.0f} c)")
    assert error > 0.15
