inputs 2
requires x1 > 0 and x2 > 0
computes lcm(x1, x2)
