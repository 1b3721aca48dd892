# The logarithm in base 2, rounded down, and 0 for 0.
computes log2(x1)
