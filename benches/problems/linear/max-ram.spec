inputs 2
computes max(x1, x2)
