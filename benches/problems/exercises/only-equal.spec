inputs 2
computes x1 when x1 = x2
