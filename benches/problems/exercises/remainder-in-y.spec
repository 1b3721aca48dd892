inputs 2
requires x2 > 0
computes x1 mod x2
