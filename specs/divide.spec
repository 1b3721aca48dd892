# The quotient, rounded down. Anything may happen when x2 = 0.
requires x2 > 0
computes x1 / x2
