inputs 1
requires x1 > 0
computes left(x1)
