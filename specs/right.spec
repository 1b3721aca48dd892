# The second component of a pair, and 0 for 0.
computes right(x1)
