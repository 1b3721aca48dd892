# The remainder of x1 divided by x2. Anything may happen when x2 = 0.
requires x2 > 0
computes x1 mod x2
