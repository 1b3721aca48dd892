inputs 2
computes x1 / x2 when x2 > 0
