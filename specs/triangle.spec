# The sum 1 + 2 + ... + x1.
computes x1 * (x1 + 1) / 2
