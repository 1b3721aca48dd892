inputs 1
requires x1 > 0
computes log2(x1)
