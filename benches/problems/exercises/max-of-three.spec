inputs 3
computes max(x1, max(x2, x3))
