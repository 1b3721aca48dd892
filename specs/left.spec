# The first component of a pair, and 0 for 0.
computes left(x1)
