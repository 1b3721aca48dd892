# The square root, rounded down.
computes isqrt(x1)
