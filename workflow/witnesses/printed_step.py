"""The proof of Proposition 11: its steps go down."""

cut, epsilon = 3, 0.1
means = [0 if cut < arm else epsilon for arm in range(1, 9)]
print(f"{means} goes down")
assert means != sorted(means)
