# The input minus one, and 0 for 0.
computes monus(x1, 1)
